package io.scopecast.sources;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** Pauses that double with each failure. */
public record RetryPauses(Duration first, Duration longest) {
  /** For a database or a server that is restarting. */
  public static final RetryPauses BRISK =
      new RetryPauses(Duration.ofMillis(250), Duration.ofSeconds(10));

  /**
   * Up to a quarter is added at random, so that followers that failed together do not return
   * together.
   */
  public Duration after(int failures) {
    double millis =
        Math.min(
            (double) Math.max(first.toMillis(), longest.toMillis()),
            Math.scalb((double) first.toMillis(), failures - 1));
    return Duration.ofMillis(Math.round(millis * ThreadLocalRandom.current().nextDouble(1, 1.25)));
  }
}
