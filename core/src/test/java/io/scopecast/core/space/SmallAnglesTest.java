package io.scopecast.core.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class SmallAnglesTest {
  @Test
  void theSeriesAgreeWithTheLibraryToTheLastDigits() {
    new Random(1)
        .doubles(10_000, -0.05, 0.05)
        .forEach(
            x -> {
              assertThat(SmallAngles.sine(x)).isCloseTo(StrictMath.sin(x), within(2 * Math.ulp(x)));
              assertThat(SmallAngles.asin(x))
                  .isCloseTo(StrictMath.asin(x), within(3 * Math.ulp(x)));
              assertThat(SmallAngles.atan2(x, 1))
                  .isCloseTo(StrictMath.atan(x), within(2 * Math.ulp(x)));
              assertThat(SmallAngles.atan2(x, -1))
                  .isCloseTo(StrictMath.atan2(x, -1), within(1e-15));
              assertThat(SmallAngles.versine(x)).isCloseTo(1 - StrictMath.cos(x), within(2e-16));
            });
  }
}
