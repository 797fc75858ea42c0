package io.scopecast.wire;

import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.stream.LongStream;

/** The timers of clients and servers, which share their buckets so that they can be compared. */
public final class Latencies {
  private Latencies() {}

  /** A timer with histogram buckets from 100 µs to 10 s. */
  public static Timer.Builder timer(String name, String description) {
    return Timer.builder(name)
        .description(description)
        .serviceLevelObjectives(
            LongStream.of(
                    100, 250, 1_000, 2_500, 10_000, 25_000, 100_000, 250_000, 1_000_000, 10_000_000)
                .mapToObj(micros -> Duration.ofNanos(micros * 1_000))
                .toArray(Duration[]::new));
  }
}
