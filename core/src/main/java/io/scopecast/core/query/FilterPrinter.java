package io.scopecast.core.query;

import static java.util.stream.Collectors.toUnmodifiableList;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Writes a {@link Filter} as {@link FilterParser} reads it back. */
final class FilterPrinter {
  /** A keyword needs no space beside one of these. */
  private static final String DELIMITERS = "()\"'";

  private final StringBuilder text = new StringBuilder();
  private final boolean tight;
  private boolean spaceIsDue;

  private FilterPrinter(boolean tight) {
    this.tight = tight;
  }

  /** A filter that was typed within the limit on length is also printed within it. */
  static String print(Filter filter) {
    String roomy = new FilterPrinter(false).write(filter).text.toString();
    return roomy.length() <= FilterParser.MAX_CHARS
        ? roomy
        : new FilterPrinter(true).write(filter).text.toString();
  }

  private FilterPrinter write(Filter filter) {
    if (filter instanceof Filter.Or or) {
      join(or.alternatives(), "or", Filter.Or.class::isInstance);
    } else if (filter instanceof Filter.And and) {
      join(and.conditions(), "and", FilterPrinter::isCompound);
    } else if (filter instanceof Filter.Not not) {
      append("not");
      spaceIsDue = true;
      writePart(not.negated(), isCompound(not.negated()));
    } else {
      writeCriterion((Criterion) filter);
    }
    return this;
  }

  private static boolean isCompound(Filter filter) {
    return filter instanceof Filter.And || filter instanceof Filter.Or;
  }

  private void join(List<Filter> parts, String keyword, Predicate<Filter> needsBrackets) {
    for (int i = 0; i < parts.size(); i++) {
      if (i > 0) {
        writeKeyword(keyword);
      }
      writePart(parts.get(i), needsBrackets.test(parts.get(i)));
    }
  }

  private void writePart(Filter part, boolean inBrackets) {
    if (inBrackets) {
      append("(");
      write(part);
      text.append(')');
      spaceIsDue = false;
    } else {
      write(part);
    }
  }

  private void writeCriterion(Criterion criterion) {
    String property = criterion.property();
    List<String> literals = criterion.literals();
    if (criterion instanceof Comparison) {
      append(word(property, FilterParser.BARE_WORD));
      append(criterion.symbol() + word(literals.get(0), FilterParser.BARE_WORD));
      return;
    }
    // Before another word, a bare 'not' would be a negation.
    append(
        property.equalsIgnoreCase("not")
            ? quoted(property)
            : word(property, FilterParser.BARE_WORD));
    writeKeyword(criterion.symbol());
    if (criterion instanceof Membership) {
      List<String> items =
          literals.stream()
              .map(item -> word(item, FilterParser.BARE_ITEM))
              .collect(toUnmodifiableList());
      append("(" + String.join(tight ? "," : ", ", items) + ")");
    } else {
      literals.forEach(literal -> append(word(literal, FilterParser.BARE_WORD)));
    }
  }

  private void writeKeyword(String keyword) {
    spaceIsDue = true;
    append(keyword);
    spaceIsDue = true;
  }

  private void append(String token) {
    if (spaceIsDue && text.length() > 0 && !(tight && meetsAtDelimiter(token))) {
      text.append(' ');
    }
    spaceIsDue = false;
    text.append(token);
  }

  private boolean meetsAtDelimiter(String token) {
    return DELIMITERS.indexOf(text.charAt(text.length() - 1)) >= 0
        || DELIMITERS.indexOf(token.charAt(0)) >= 0;
  }

  /** The parser skips more kinds of space before a word than end one. */
  private String word(String word, Pattern bareForm) {
    return bareForm.matcher(word).matches() && !Character.isWhitespace(word.charAt(0))
        ? word
        : quoted(word);
  }

  /** A quote within quotes is doubled. */
  private String quoted(String word) {
    String doubly = '"' + word.replace("\"", "\"\"") + '"';
    String singly = tight ? "'" + word.replace("'", "''") + "'" : doubly;
    return singly.length() < doubly.length() ? singly : doubly;
  }
}
