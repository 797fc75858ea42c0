package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Value;
import java.util.List;

/** Compares a property with a {@link Literal}. */
@Internal
public final class Comparison extends Criterion {
  /** Longer symbols come first, for the parser. */
  enum Operator {
    AT_MOST("<=", -1),
    AT_LEAST(">=", 1),
    DIFFERENT("!=", 0),
    LESS("<", -1),
    GREATER(">", 1),
    EQUAL("=", 0);

    final String symbol;

    /** -1 for an upper bound, 1 for a lower one, and otherwise 0. */
    final int side;

    Operator(String symbol, int side) {
      this.symbol = symbol;
      this.side = side;
    }

    boolean accepts(int order) {
      return order != Literal.UNORDERED
          && (Integer.signum(order) == side
              || (order == 0 && (this == AT_MOST || this == AT_LEAST)));
    }
  }

  private final Operator operator;
  private final Literal literal;

  Comparison(String property, Operator operator, String literal) {
    super(property, operator.symbol, List.of(literal));
    this.operator = operator;
    this.literal = new Literal(literal);
  }

  @Override
  public boolean needsNumber() {
    return operator.side != 0 && literal.isNumber();
  }

  @Override
  boolean accepts(Value value) {
    return operator.side == 0
        ? literal.isEqualTo(value) == (operator == Operator.EQUAL)
        : operator.accepts(literal.orderOf(value));
  }

  @Override
  boolean isNarrowerThan(Criterion other) {
    if (operator == Operator.EQUAL) {
      return other.acceptsAllEqualTo(literal);
    }
    if (!(other instanceof Comparison bound)
        || operator.side == 0
        || operator.side != bound.operator.side) {
      return false;
    }
    int order = literal.certainOrderTo(bound.literal);
    boolean excludesItsBound = operator == Operator.LESS || operator == Operator.GREATER;
    return bound.operator.accepts(order) || (order == 0 && excludesItsBound);
  }

  @Override
  boolean acceptsAllEqualTo(Literal other) {
    return operator.side == 0
        ? operator == Operator.EQUAL && literal.spelling().equals(other.spelling())
        : operator.accepts(other.certainOrderTo(literal));
  }
}
