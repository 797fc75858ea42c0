package io.scopecast.core.internal.json;

import java.util.BitSet;

/** Cuts one JSON value (RFC 8259) into tokens, and checks its grammar. It does not recurse. */
final class JsonScanner {
  /** As deep as a GeoJSON file may nest. */
  static final int MAX_DEPTH = 1_000;

  private static final String ESCAPES = "\"\\/bfnrt";
  private static final String ESCAPED = "\"\\/\b\f\n\r\t";
  private static final String HEX_DIGITS = "0123456789abcdefABCDEF";

  enum Token {
    OPEN_LIST,
    OPEN_OBJECT,
    CLOSE,
    NAME,
    STRING,
    NUMBER,
    TRUE,
    FALSE,
    NULL,
    END,
    /** Most text is not JSON, so this is no exception. Nothing may be read after it. */
    MALFORMED
  }

  /** What the last token was. */
  private enum After {
    NAME_OR_NOTHING,
    OPENING,
    VALUE
  }

  private final String text;
  private final BitSet isObjectAtDepth = new BitSet();
  private After after = After.NAME_OR_NOTHING;
  private int depth;
  private int start;
  private int at;
  private int endOfString;

  JsonScanner(String text) {
    this.text = text;
  }

  /** How many lists and objects are open after the last token. */
  int depth() {
    return depth;
  }

  /** Where the last token starts. */
  int start() {
    return start;
  }

  /** The text from a place to the end of the last token. */
  String since(int place) {
    return text.substring(place, at);
  }

  Token next() {
    skipSpace();
    if (after == After.NAME_OR_NOTHING) {
      return value();
    }
    if (depth == 0) {
      return at == text.length() ? Token.END : Token.MALFORMED;
    }
    boolean inObject = isObjectAtDepth.get(depth);
    if (take(inObject ? '}' : ']')) {
      depth--;
      after = After.VALUE;
      return Token.CLOSE;
    }
    if (after == After.VALUE && !take(',')) {
      return Token.MALFORMED;
    }
    skipSpace();
    return inObject ? name() : value();
  }

  /** The last name or string, without its quotes and escapes. */
  String string() {
    StringBuilder string = new StringBuilder(endOfString - start);
    int i = start + 1;
    while (i < endOfString) {
      if (text.charAt(i) != '\\') {
        string.append(text.charAt(i));
        i++;
      } else if (text.charAt(i + 1) == 'u') {
        string.append((char) Integer.parseInt(text.substring(i + 2, i + 6), 16));
        i += 6;
      } else {
        string.append(ESCAPED.charAt(ESCAPES.indexOf(text.charAt(i + 1))));
        i += 2;
      }
    }
    return string.toString();
  }

  private Token name() {
    start = at;
    after = After.NAME_OR_NOTHING;
    if (!take('"') || !takeRestOfString()) {
      return Token.MALFORMED;
    }
    skipSpace();
    return take(':') ? Token.NAME : Token.MALFORMED;
  }

  private Token value() {
    start = at;
    if (take('[') || take('{')) {
      boolean isObject = text.charAt(start) == '{';
      isObjectAtDepth.set(++depth, isObject);
      after = After.OPENING;
      Token opening = isObject ? Token.OPEN_OBJECT : Token.OPEN_LIST;
      return depth > MAX_DEPTH ? Token.MALFORMED : opening;
    }
    after = After.VALUE;
    if (take('"')) {
      return takeRestOfString() ? Token.STRING : Token.MALFORMED;
    }
    if (take("true")) {
      return Token.TRUE;
    }
    if (take("false")) {
      return Token.FALSE;
    }
    if (take("null")) {
      return Token.NULL;
    }
    return takeNumber() ? Token.NUMBER : Token.MALFORMED;
  }

  private boolean takeRestOfString() {
    while (at < text.length()) {
      char next = text.charAt(at++);
      if (next == '"') {
        endOfString = at - 1;
        return true;
      }
      if (next < ' ' || (next == '\\' && !takeRestOfEscape())) {
        return false;
      }
    }
    return false;
  }

  private boolean takeRestOfEscape() {
    return take('u') ? takeAny(HEX_DIGITS, 4) == 4 : takeAny(ESCAPES, 1) == 1;
  }

  private boolean takeNumber() {
    take('-');
    if (!(take('0') || takeDigits()) || (take('.') && !takeDigits())) {
      return false;
    }
    if (takeAny("eE", 1) == 0) {
      return true;
    }
    takeAny("+-", 1);
    return takeDigits();
  }

  private boolean takeDigits() {
    return takeAny("0123456789", Integer.MAX_VALUE) > 0;
  }

  private void skipSpace() {
    takeAny(" \t\n\r", Integer.MAX_VALUE);
  }

  private int takeAny(String characters, int most) {
    int from = at;
    while (at - from < most && at < text.length() && characters.indexOf(text.charAt(at)) >= 0) {
      at++;
    }
    return at - from;
  }

  private boolean take(char symbol) {
    boolean found = at < text.length() && text.charAt(at) == symbol;
    at += found ? 1 : 0;
    return found;
  }

  private boolean take(String word) {
    boolean found = text.startsWith(word, at);
    at += found ? word.length() : 0;
    return found;
  }
}
