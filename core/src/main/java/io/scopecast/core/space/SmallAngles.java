package io.scopecast.core.space;

/**
 * Trigonometry that is quick for small angles, where a few terms of a series are exact to the last
 * digit of a double. Scopes are mostly small, and clients test one at every fix.
 */
final class SmallAngles {
  private static final double SMALL = 0.04;

  private SmallAngles() {}

  static double sine(double angle) {
    double s = angle * angle;
    return Math.abs(angle) < SMALL
        ? angle * (1 + s * (-1 / 6.0 + s * (1 / 120.0 - s * (1 / 5_040.0))))
        : Math.sin(angle);
  }

  /** One less the cosine. */
  static double versine(double angle) {
    double s = angle * angle;
    return Math.abs(angle) < SMALL
        ? s * (1 / 2.0 + s * (-1 / 24.0 + s * (1 / 720.0 - s * (1 / 40_320.0))))
        : 1 - Math.cos(angle);
  }

  static double asin(double sine) {
    double s = sine * sine;
    return Math.abs(sine) < SMALL
        ? sine
            * (1
                + s
                    * (1 / 6.0
                        + s
                            * (3 / 40.0
                                + s * (15 / 336.0 + s * (105 / 3_456.0 + s * (945 / 42_240.0))))))
        : Math.asin(sine);
  }

  static double atan2(double y, double x) {
    if (!(Math.abs(y) < SMALL * x)) {
      return Math.atan2(y, x);
    }
    double tangent = y / x;
    double s = tangent * tangent;
    return tangent
        * (1 + s * (-1 / 3.0 + s * (1 / 5.0 + s * (-1 / 7.0 + s * (1 / 9.0 - s * (1 / 11.0))))));
  }
}
