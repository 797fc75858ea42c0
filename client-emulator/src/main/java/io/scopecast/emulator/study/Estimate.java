package io.scopecast.emulator.study;

import java.math.BigDecimal;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A mean over seeds, with its 95 % confidence interval by Student's t.
 *
 * @param margin half the interval's width; NaN if there is only one seed
 */
public record Estimate(double mean, double margin) {
  public static Estimate of(double... values) {
    double mean = Arrays.stream(values).sum() / values.length;
    if (values.length < 2) {
      return new Estimate(mean, Double.NaN);
    }
    double variance =
        Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum()
            / (values.length - 1);
    return new Estimate(
        mean,
        TDistribution.of(values.length - 1).inverseCumulativeProbability(0.975)
            * Math.sqrt(variance / values.length));
  }

  public double low() {
    return mean - margin;
  }

  public double high() {
    return mean + margin;
  }

  /** Four significant digits, without an exponent. */
  public static String format(double number) {
    return Double.isFinite(number)
        ? new BigDecimal(number, new java.math.MathContext(4))
            .setScale(6, java.math.RoundingMode.HALF_EVEN)
            .stripTrailingZeros()
            .toPlainString()
        : "" + number;
  }

  @Override
  public String toString() {
    return format(mean)
        + (Double.isNaN(margin)
            ? ""
            : " ± " + format(new BigDecimal(margin, new java.math.MathContext(2)).doubleValue()));
  }
}
