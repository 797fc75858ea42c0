package io.scopecast.core.query;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one {@link Filter} by recursive descent. No word is reserved: a word is a keyword only
 * where a name or a value cannot stand.
 */
final class FilterParser {
  static final int MAX_CHARS = 4_096;
  static final Pattern BARE_WORD = Pattern.compile("[^\\s()<>=!\"'&|]+");

  /** A comma ends a word only in a list. */
  static final Pattern BARE_ITEM = Pattern.compile("[^\\s()<>=!\"'&|,]+");

  private static final int MAX_DEPTH = 16;
  private static final int MAX_COMPARISONS = 64;
  private static final int MAX_LISTED_VALUES = 256;

  private final String text;
  private final @Nullable Collection<String> known;
  private int at;
  private int comparisons;
  private int listedValues;

  FilterParser(String text, @Nullable Collection<String> known) {
    this.text = text;
    this.known = known;
  }

  Filter parse() {
    if (text.length() > MAX_CHARS) {
      throw new IllegalArgumentException("a filter is at most " + MAX_CHARS + " characters long");
    }
    if (text.isBlank()) {
      return Filter.any();
    }
    Filter filter = alternatives(0);
    if (skipSpace() < text.length()) {
      throw mistake(at, "expected 'and', 'or' or the end; a value with spaces needs quotes");
    }
    return filter;
  }

  private Filter alternatives(int depth) {
    List<Filter> alternatives = new ArrayList<>();
    do {
      List<Filter> conditions = new ArrayList<>();
      do {
        conditions.add(condition(depth));
      } while (takeKeyword("and"));
      alternatives.add(conditions.size() == 1 ? conditions.get(0) : new Filter.And(conditions));
    } while (takeKeyword("or"));
    return alternatives.size() == 1 ? alternatives.get(0) : new Filter.Or(alternatives);
  }

  private Filter condition(int depth) {
    int start = skipSpace();
    boolean isBracket = take("(");
    if (!isBracket && !takeNegation()) {
      return criterion();
    }
    if (depth == MAX_DEPTH) {
      throw mistake(start, "brackets and 'not' nest " + MAX_DEPTH + " deep at most");
    }
    if (!isBracket) {
      return new Filter.Not(condition(depth + 1));
    }
    Filter inner = alternatives(depth + 1);
    if (!take(")")) {
      throw mistake(at, "expected ')'");
    }
    return inner;
  }

  /** In {@code not=1}, the word is a property's name. */
  private boolean takeNegation() {
    int start = at;
    boolean negates = takeKeyword("not") && takeOperator() == null;
    at = negates ? at : start;
    return negates;
  }

  private Criterion criterion() {
    int start = skipSpace();
    if (++comparisons > MAX_COMPARISONS) {
      throw mistake(start, "a filter has " + MAX_COMPARISONS + " comparisons at most");
    }
    String property = word(BARE_WORD, "a property");
    if (known != null && PropertyPath.rootsOf(property).stream().noneMatch(known::contains)) {
      throw mistake(start, "there is no property '" + property + "'");
    }
    Comparison.Operator operator = takeOperator();
    if (operator != null) {
      return new Comparison(property, operator, word(BARE_WORD, "a value"));
    }
    if (takeKeyword("exists")) {
      return new Presence(property);
    }
    if (takeKeyword("contains")) {
      return new Containment(property, word(BARE_WORD, "a value"));
    }
    boolean excludes = takeKeyword("not");
    if (takeKeyword("in")) {
      return new Membership(property, excludes, list());
    }
    throw mistake(
        at,
        excludes
            ? "expected 'in'; to negate another test, put 'not' before the property"
            : "expected one of = != < <= > >=, 'in', 'not in', 'contains' or 'exists'");
  }

  private List<String> list() {
    if (!take("(")) {
      throw mistake(at, "expected a list in brackets, such as (bar, inn)");
    }
    List<String> values = new ArrayList<>();
    do {
      if (++listedValues > MAX_LISTED_VALUES) {
        throw mistake(skipSpace(), "a filter lists " + MAX_LISTED_VALUES + " values at most");
      }
      values.add(word(BARE_ITEM, "a value"));
    } while (take(","));
    if (!take(")")) {
      throw mistake(at, "expected ',' or ')'; a value with spaces needs quotes");
    }
    return values;
  }

  private Comparison.@Nullable Operator takeOperator() {
    if (take("==")) {
      return Comparison.Operator.EQUAL;
    }
    for (Comparison.Operator operator : Comparison.Operator.values()) {
      if (take(operator.symbol)) {
        return operator;
      }
    }
    return null;
  }

  private String word(Pattern bareForm, String what) {
    int start = skipSpace();
    if (take("\"") || take("'")) {
      return restOfQuote(text.charAt(start), start);
    }
    Matcher bare = bareForm.matcher(text).region(at, text.length());
    if (!bare.lookingAt()) {
      throw mistake(start, "expected " + what);
    }
    at = bare.end();
    return bare.group();
  }

  private String restOfQuote(char quote, int start) {
    StringBuilder word = new StringBuilder();
    while (at < text.length()) {
      char next = text.charAt(at++);
      if (next == quote && (at == text.length() || text.charAt(at) != quote)) {
        return word.toString();
      }
      at += next == quote ? 1 : 0;
      word.append(next);
    }
    throw mistake(start, "this quote is never closed");
  }

  private boolean takeKeyword(String keyword) {
    Matcher bare = BARE_WORD.matcher(text).region(skipSpace(), text.length());
    boolean found = bare.lookingAt() && bare.group().equalsIgnoreCase(keyword);
    at = found ? bare.end() : at;
    return found;
  }

  private boolean take(String symbol) {
    boolean found = text.startsWith(symbol, skipSpace());
    at += found ? symbol.length() : 0;
    return found;
  }

  private int skipSpace() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private IllegalArgumentException mistake(int place, String what) {
    String rest = text.substring(place, Math.min(text.length(), place + 20));
    return new IllegalArgumentException(
        String.format(
            "in the filter at column %d (%s): %s%s",
            place + 1,
            rest.isEmpty() ? "its end" : "'" + rest + "'",
            what,
            known == null
                ? ""
                : ". Known properties: " + (known.isEmpty() ? "none" : String.join(", ", known))));
  }
}
