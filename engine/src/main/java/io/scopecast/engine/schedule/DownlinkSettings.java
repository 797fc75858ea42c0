package io.scopecast.engine.schedule;

import java.time.Duration;

/**
 * How each cell's downlink is shared.
 *
 * @param bytesPerSecond zero for no limit, in which case no query ever waits
 * @param maxQueued how many queries may wait in one cell
 * @param higherFirstProb the paper's HigherFirstProb: the chance that a favoured query goes next
 * @param urgentWithin the paper's UrgReq: how soon a client must be leaving to count as about to
 */
public record DownlinkSettings(
    double bytesPerSecond,
    int maxQueued,
    Scheduler scheduler,
    double higherFirstProb,
    Duration urgentWithin) {
  public static final DownlinkSettings UNLIMITED =
      new DownlinkSettings(0, 1_024, Scheduler.HYBRID, 0.7, Duration.ofSeconds(1));

  public DownlinkSettings {
    if (!(bytesPerSecond >= 0) || maxQueued < 1 || urgentWithin.isNegative()) {
      throw new IllegalArgumentException(
          "the downlink rate and the time to count as urgent must not be negative, and the queue"
              + " must hold a query");
    }
    if (!(higherFirstProb >= 0 && higherFirstProb <= 1)) {
      throw new IllegalArgumentException(
          "higher-first-prob must be from 0 to 1, not " + higherFirstProb);
    }
  }

  long nanosFor(int bytes) {
    return (long) Math.ceil(bytes * 1e9 / bytesPerSecond);
  }
}
