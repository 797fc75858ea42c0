package io.scopecast.core.space;

import java.time.Instant;

/**
 * Where a receiver found itself, when, and how surely.
 *
 * @param accuracyMeters the radius within which the true position probably lies; zero if it is not
 *     known
 */
public record Fix(Position position, Instant time, double accuracyMeters) {
  public Fix {
    if (!(accuracyMeters >= 0)) {
      throw new IllegalArgumentException(
          "the accuracy must be zero metres or more, not " + accuracyMeters);
    }
  }

  public Fix(Position position, Instant time) {
    this(position, time, 0);
  }
}
