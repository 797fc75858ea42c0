package io.scopecast.client.internal.fence;

import io.scopecast.client.Geofence;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A fix on a geofence's own timeline, which never runs backward. Between fixes that state their
 * times it goes by those, so that late and replayed fixes dwell as long as they really did.
 * Otherwise it goes by the monotonic clock.
 *
 * @param isStated whether the application gave the fix's time
 * @param nanos the time on that timeline
 * @param arrivedAt the time on the client's loop
 */
public record Moment(Fix fix, boolean isStated, long nanos, long arrivedAt, Geofence.Cause cause) {
  /** Longer than any dwell time, and short enough that no sum of gaps overflows in practice. */
  private static final Duration LONGEST_GAP = Duration.ofDays(400);

  public static Moment after(@Nullable Moment last, Fix fix, boolean isStated, long arrivedAt) {
    long nanos = 0;
    if (last != null && last.isStated && isStated) {
      Duration gap = Duration.between(last.fix.time(), fix.time());
      nanos =
          last.nanos
              + (gap.isNegative()
                  ? 0
                  : (gap.compareTo(LONGEST_GAP) < 0 ? gap : LONGEST_GAP).toNanos());
    } else if (last != null) {
      nanos = last.nanos + arrivedAt - last.arrivedAt;
    }
    return new Moment(fix, isStated, nanos, arrivedAt, Geofence.Cause.FIX);
  }

  public Position position() {
    return fix.position();
  }

  /** The same position at a later time on the loop. */
  public Moment later(long now, Geofence.Cause why) {
    long passed = now - arrivedAt;
    return new Moment(
        new Fix(fix.position(), fix.time().plusNanos(passed), fix.accuracyMeters()),
        isStated,
        nanos + passed,
        now,
        why);
  }

  /**
   * When the loop's clock reaches a time on the timeline. {@code Long.MAX_VALUE} stands for never.
   */
  public long loopTimeOf(long timelineNanos) {
    return timelineNanos == Long.MAX_VALUE ? Long.MAX_VALUE : arrivedAt + timelineNanos - nanos;
  }
}
