package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Decimals;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compares a property with a literal. A feature that lacks the property never matches.
 *
 * <p>Equality is numeric for a number, and otherwise by spelling, so that {@code zip=00501} works.
 * Order is numeric if the literal is a number, also for text that spells one, and otherwise that of
 * text.
 */
@Internal
public final class Comparison implements Filter {

  /** From here on, neighbouring whole numbers share a double. */
  private static final double EXACT_LIMIT = 0x1p53;

  /** Longer symbols come first, for the parser. */
  enum Operator {
    AT_MOST("<="),
    AT_LEAST(">="),
    DIFFERENT("!="),
    LESS("<"),
    GREATER(">"),
    EQUAL("=");

    final String symbol;

    Operator(String symbol) {
      this.symbol = symbol;
    }

    /** -1 for an upper bound, 1 for a lower one, and otherwise 0. */
    int side() {
      return switch (this) {
        case AT_MOST, LESS -> -1;
        case AT_LEAST, GREATER -> 1;
        case EQUAL, DIFFERENT -> 0;
      };
    }

    boolean accepts(int order) {
      return Integer.signum(order) == side()
          || (order == 0 && (this == AT_MOST || this == AT_LEAST));
    }
  }

  private final String property;
  private final Operator operator;
  private final String literal;

  /** NaN if the literal is no number. */
  private final double number;

  Comparison(String property, Operator operator, String literal) {
    this.property = property;
    this.operator = operator;
    this.literal = literal;
    this.number = numberIn(Value.of(literal));
  }

  public String property() {
    return property;
  }

  public String symbol() {
    return operator.symbol;
  }

  public String literal() {
    return literal;
  }

  @Override
  public boolean matches(Feature feature) {
    Value value = feature.properties().get(property);
    if (value == null) {
      return false;
    }
    if (operator.side() == 0) {
      return isEqualTo(value) == (operator == Operator.EQUAL);
    }
    if (Double.isNaN(number)) {
      return value instanceof Value.Text text && operator.accepts(text.value().compareTo(literal));
    }
    double other = numberIn(value);
    return !Double.isNaN(other) && operator.accepts(Double.compare(other, number));
  }

  @Override
  public Stream<Comparison> comparisons() {
    return Stream.of(this);
  }

  boolean isAtLeastAsStrictAs(Comparison other) {
    if (equals(other)) {
      return true;
    }
    boolean comparable =
        property.equals(other.property)
            && !Double.isNaN(number)
            && !Double.isNaN(other.number)
            && other.operator.side() != 0
            && (operator == Operator.EQUAL || operator.side() == other.operator.side());
    int order = Double.compare(number, other.number);
    boolean excludesItsBound = operator == Operator.LESS || operator == Operator.GREATER;
    return comparable && (other.operator.accepts(order) || (order == 0 && excludesItsBound));
  }

  private boolean isEqualTo(Value value) {
    if (value instanceof Value.Flag) {
      return value.toString().equalsIgnoreCase(literal);
    }
    boolean bySpelling =
        value instanceof Value.Text
            || (value instanceof Value.Whole && Math.abs(number) >= EXACT_LIMIT);
    return bySpelling ? value.toString().equals(literal) : numberIn(value) == number;
  }

  private static double numberIn(Value value) {
    if (value instanceof Value.Whole whole) {
      return (double) whole.value();
    }
    if (value instanceof Value.Real real) {
      return real.value() + 0.0;
    }
    return Decimals.parse(value.toString()) + 0.0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Comparison c
        && property.equals(c.property)
        && operator == c.operator
        && literal.equals(c.literal);
  }

  @Override
  public int hashCode() {
    return Objects.hash(property, operator.symbol, literal);
  }

  @Override
  public String toString() {
    return FilterParser.quoted(property) + operator.symbol + FilterParser.quoted(literal);
  }
}
