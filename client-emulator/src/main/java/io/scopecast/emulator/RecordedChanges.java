package io.scopecast.emulator;

import io.scopecast.formats.ChangeFile;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * Changes to replay, and their pace.
 *
 * @param batches at least one, in order of time
 * @param duration the time from the first batch's commit to the last one's
 * @param restores whether to put the original features back at the end
 */
public record RecordedChanges(
    String layer, List<ChangeFile.Batch> batches, Duration duration, boolean restores) {
  private static final long USUAL_MILLIS_PER_BATCH = 500;
  private static final long MIN_USUAL_MILLIS = 10_000;
  private static final long MAX_USUAL_MILLIS = 60_000;

  /** How long a replay takes unless the user says. */
  public static Duration usualDuration(int batches) {
    return Duration.ofMillis(
        Math.max(MIN_USUAL_MILLIS, Math.min(MAX_USUAL_MILLIS, batches * USUAL_MILLIS_PER_BATCH)));
  }

  /** How long after the start a batch is due. A lone one comes halfway, to meet filled caches. */
  Duration due(int index) {
    double span = secondsUntil(batches.get(batches.size() - 1).time());
    double share = span == 0 ? 0.5 : secondsUntil(batches.get(index).time()) / span;
    return Duration.ofNanos(Math.round(share * duration.toNanos()));
  }

  private double secondsUntil(Instant time) {
    return Duration.between(batches.get(0).time(), time).toMillis() / 1e3;
  }
}
