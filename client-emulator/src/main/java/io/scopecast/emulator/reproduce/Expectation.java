package io.scopecast.emulator.reproduce;

import static java.util.stream.Collectors.joining;

import io.scopecast.emulator.study.Estimate;
import java.util.stream.DoubleStream;

/**
 * The values that would bear a claim out. The rules are the same for all claims.
 *
 * @param neutral the value that would mean no effect; NaN if the claim is not of an effect
 */
record Expectation(String text, double low, double high, double neutral) {
  /** How a claim fared. */
  enum Verdict {
    REPRODUCED("reproduced"),
    DIRECTION_ONLY("direction only"),
    UNCLEAR("unclear"),
    NOT_REPRODUCED("not reproduced");

    final String text;

    Verdict(String text) {
      this.text = text;
    }
  }

  /** A ratio above 1. */
  static final Expectation MORE = new Expectation("> 1", 1, Double.POSITIVE_INFINITY, 1);

  static final Expectation LESS = new Expectation("< 1", Double.NEGATIVE_INFINITY, 1, 1);

  /** A ratio within 5 % of 1. */
  static final Expectation SAME = new Expectation("≈ 1", 0.95, 1.05, Double.NaN);

  /** A ratio whose distance from 1 is between half and twice the paper's. */
  static Expectation ratio(double claimed) {
    double half = 1 + (claimed - 1) / 2;
    double twice = 1 + (claimed - 1) * 2;
    return new Expectation(
        Estimate.format(claimed), Math.min(half, twice), Math.max(half, twice), 1);
  }

  /** A figure within a quarter of the paper's. */
  static Expectation about(double claimed) {
    return new Expectation(Estimate.format(claimed), 0.75 * claimed, 1.25 * claimed, Double.NaN);
  }

  static Expectation atLeast(double least) {
    return new Expectation(
        "≥ " + Estimate.format(least), least, Double.POSITIVE_INFINITY, Double.NaN);
  }

  static Expectation atMost(double most) {
    return new Expectation(
        "≤ " + Estimate.format(most), Double.NEGATIVE_INFINITY, most, Double.NaN);
  }

  /**
   * A claim is reproduced only if its whole interval lies within the expected range and leaves out
   * the neutral value. It is unclear if the interval includes either end of that range, or if there
   * is no interval.
   */
  Verdict judge(Estimate measured) {
    boolean inRange = measured.low() >= low && measured.high() <= high;
    boolean hasDirection = low >= neutral ? measured.low() > neutral : measured.high() < neutral;
    if (inRange && (hasDirection || Double.isNaN(neutral))) {
      return Verdict.REPRODUCED;
    }
    if (Double.isNaN(measured.margin()) || (measured.high() > low && measured.low() < high)) {
      return Verdict.UNCLEAR;
    }
    return hasDirection ? Verdict.DIRECTION_ONLY : Verdict.NOT_REPRODUCED;
  }

  /** Why a claim is unclear: the ends of the expected range that its interval includes. */
  String doubt(Estimate measured) {
    if (Double.isNaN(measured.margin())) {
      return "One seed gives no interval.";
    }
    return DoubleStream.of(low, high)
        .filter(end -> measured.low() <= end && end <= measured.high())
        .mapToObj(Estimate::format)
        .collect(joining(" and ", "The interval includes the claim's threshold of ", "."));
  }

  /** Whether the mean alone would bear the claim out. */
  boolean admits(double mean) {
    return mean >= low && mean <= high;
  }
}
