package io.scopecast.core.query;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Decimals;
import java.math.BigDecimal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A value as a filter spells it, which takes its type from the property that it meets.
 *
 * <p>Equality is numeric for a number, and otherwise by spelling, so that {@code zip=00501} works.
 * Order is numeric if the literal is a number, also for text that spells one, and otherwise that of
 * text. Two times with offsets are equal and ordered as instants.
 */
final class Literal {
  /** In place of an order, for what cannot be compared. */
  static final int UNORDERED = Integer.MIN_VALUE;

  /** From here on, neighbouring whole numbers share a double. */
  private static final double EXACT_LIMIT = 0x1p53;

  private final String spelling;
  private final @Nullable Instant instant;

  // Rounding keeps the order of two numbers or makes them equal. So doubles decide nearly every
  // comparison, and the exact number is needed only for a tie.
  private final double rounded;
  private final @Nullable BigDecimal exact;
  private final boolean isWhole;
  private final boolean isSmallWhole;

  Literal(String spelling) {
    this.spelling = spelling;
    this.instant = IsoTimes.instantOf(spelling);
    this.rounded = Decimals.parse(spelling);
    this.exact = Double.isNaN(rounded) ? null : new BigDecimal(spelling);
    this.isWhole = exact != null && Decimals.isWhole(spelling);
    this.isSmallWhole = isWhole && Math.abs(rounded) < EXACT_LIMIT;
  }

  String spelling() {
    return spelling;
  }

  @Nullable Instant instant() {
    return instant;
  }

  boolean isNumber() {
    return exact != null;
  }

  boolean isEqualTo(Value value) {
    if (value instanceof Value.Text text) {
      return text.value().equals(spelling)
          || (instant != null && instant.equals(IsoTimes.instantOf(text.value())));
    }
    return value instanceof Value.Flag
        ? value.toString().equalsIgnoreCase(spelling)
        : orderOf(value) == 0;
  }

  /** Negative if the value is less than this, zero if equal, positive if greater, or UNORDERED. */
  int orderOf(Value value) {
    if (value instanceof Value.Whole whole) {
      int order = orderOfRounded((double) whole.value());
      return order != 0 || isSmallWhole ? order : orderOfExact(BigDecimal.valueOf(whole.value()));
    }
    if (value instanceof Value.Real real) {
      // The real number 0.1 was rounded when it was read, so the literal 0.1 is rounded too.
      int order = orderOfRounded(real.value());
      return order != 0 || isSmallWhole || !isWhole
          ? order
          : orderOfExact(new BigDecimal(real.value()));
    }
    return value instanceof Value.Text text ? orderOfText(text.value()) : UNORDERED;
  }

  /**
   * How this lies to another literal, provided that every kind of value sees them in that order.
   * Otherwise it is UNORDERED.
   */
  int certainOrderTo(Literal other) {
    if (instant != null && other.instant != null) {
      int order = Integer.signum(instant.compareTo(other.instant));
      return order == Integer.signum(spelling.compareTo(other.spelling)) ? order : UNORDERED;
    }
    int order = other.orderOfRounded(rounded);
    if (order != 0) {
      return order;
    }
    int exactOrder = other.orderOfExact(requireNonNull(exact));
    boolean realsAgree =
        (isWhole && other.isWhole) || (exactOrder == 0 && Math.abs(rounded) < EXACT_LIMIT);
    return realsAgree ? exactOrder : UNORDERED;
  }

  private int orderOfText(String text) {
    if (exact != null) {
      int order = orderOfRounded(Decimals.parse(text));
      return order != 0 || text.equals(spelling) ? order : orderOfExact(new BigDecimal(text));
    }
    Instant time = instant == null ? null : IsoTimes.instantOf(text);
    return time != null ? time.compareTo(instant) : text.compareTo(spelling);
  }

  private int orderOfRounded(double number) {
    if (number == rounded) {
      return 0;
    }
    if (number < rounded) {
      return -1;
    }
    return number > rounded ? 1 : UNORDERED;
  }

  private int orderOfExact(BigDecimal number) {
    return number.compareTo(requireNonNull(exact));
  }
}
