package io.scopecast.formats.crs;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A keyword of well-known text, and what its brackets hold: texts and numbers, and other nodes. */
record WktNode(String keyword, List<String> values, List<WktNode> children) {
  private static final int MAX_CHARS = 100_000;
  private static final int MAX_DEPTH = 20;
  private static final int MAX_QUOTED_CHARS = 80;

  /** The first node of a text. Esri writes a vertical system after it, which is of no use here. */
  static WktNode parse(String text) {
    if (text.length() > MAX_CHARS) {
      throw new IllegalArgumentException("it is longer than " + MAX_CHARS + " characters");
    }
    Scanner scanner = new Scanner(text);
    String keyword = scanner.word();
    if (!scanner.takes("[(")) {
      throw new IllegalArgumentException("it is not well-known text");
    }
    return scanner.node(keyword, 1);
  }

  /** Users' text, fit to quote in a message. */
  static String printable(String text) {
    return text.length() > MAX_QUOTED_CHARS
        ? printable(text.substring(0, MAX_QUOTED_CHARS)) + "…"
        : text.replaceAll("\\p{Cc}", "?");
  }

  String name() {
    return values.isEmpty() ? "" : values.get(0);
  }

  List<WktNode> all(String... keywords) {
    return children.stream().filter(child -> List.of(keywords).contains(child.keyword)).toList();
  }

  Optional<WktNode> find(String... keywords) {
    return all(keywords).stream().findFirst();
  }

  WktNode require(String... keywords) {
    return find(keywords)
        .orElseThrow(() -> new IllegalArgumentException(keyword + " lacks its " + keywords[0]));
  }

  double number(int index) {
    double number;
    try {
      number = index < values.size() ? Double.parseDouble(values.get(index)) : Double.NaN;
    } catch (NumberFormatException e) {
      number = Double.NaN;
    }
    if (!Double.isFinite(number)) {
      throw new IllegalArgumentException(keyword + " '" + printable(name()) + "' lacks a number");
    }
    return number;
  }

  private static final class Scanner {
    private final String text;
    private int at;

    Scanner(String text) {
      this.text = text;
    }

    /** The rest of a node, after its opening bracket. */
    WktNode node(String keyword, int depth) {
      if (depth > MAX_DEPTH) {
        throw new IllegalArgumentException("it is nested more than " + MAX_DEPTH + " deep");
      }
      List<String> values = new ArrayList<>();
      List<WktNode> children = new ArrayList<>();
      do {
        String word = takes("\"") ? quoted() : word();
        if (takes("[(")) {
          children.add(node(word, depth + 1));
        } else {
          values.add(word);
        }
      } while (takes(","));
      if (!takes("])")) {
        throw new IllegalArgumentException("it is damaged at character " + (at + 1));
      }
      return new WktNode(printable(keyword.toUpperCase(Locale.ROOT)), values, children);
    }

    String word() {
      skipSpace();
      int start = at;
      while (at < text.length() && !isSpace(text.charAt(at)) && !isAt("[](),\"")) {
        at++;
      }
      return text.substring(start, at);
    }

    /** Takes the next character if it is one of these. */
    boolean takes(String characters) {
      skipSpace();
      boolean found = isAt(characters);
      at += found ? 1 : 0;
      return found;
    }

    private String quoted() {
      int end = text.indexOf('"', at);
      while (end >= 0 && text.startsWith("\"\"", end)) {
        end = text.indexOf('"', end + 2);
      }
      if (end < 0) {
        throw new IllegalArgumentException("the quote at character " + at + " is never closed");
      }
      String quoted = text.substring(at, end).replace("\"\"", "\"");
      at = end + 1;
      return quoted;
    }

    private boolean isAt(String characters) {
      return at < text.length() && characters.indexOf(text.charAt(at)) >= 0;
    }

    private void skipSpace() {
      while (at < text.length() && isSpace(text.charAt(at))) {
        at++;
      }
    }

    private static boolean isSpace(char c) {
      return c <= ' ' || c == '\uFEFF';
    }
  }
}
