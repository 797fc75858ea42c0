package io.scopecast.client.internal.fence;

import io.scopecast.client.Geofence;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import java.time.Duration;
import java.time.Instant;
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

  /**
   * A time that is earlier than the last by less than this belongs to a late fix. By more, the
   * clock has been set back.
   */
  private static final Duration LATENESS = Duration.ofMinutes(10);

  public static Moment after(@Nullable Moment last, Fix fix, boolean isStated, long arrivedAt) {
    if (last == null) {
      return new Moment(fix, isStated, 0, arrivedAt, Geofence.Cause.FIX);
    }
    if (!last.isStated || !isStated) {
      return new Moment(
          fix, isStated, last.nanos + arrivedAt - last.arrivedAt, arrivedAt, Geofence.Cause.FIX);
    }
    Duration gap = Duration.between(last.fix.time(), fix.time());
    if (!gap.isNegative()) {
      return new Moment(
          fix,
          true,
          last.nanos + (gap.compareTo(LONGEST_GAP) < 0 ? gap : LONGEST_GAP).toNanos(),
          arrivedAt,
          Geofence.Cause.FIX);
    }
    Instant time = notBefore(last.fix.time().plusNanos(arrivedAt - last.arrivedAt), fix.time());
    return new Moment(
        new Fix(fix.position(), time, fix.accuracyMeters()),
        true,
        last.nanos + arrivedAt - last.arrivedAt,
        arrivedAt,
        Geofence.Cause.FIX);
  }

  /** The time; or the last one, if the time is just before that. */
  static Instant notBefore(Instant last, Instant time) {
    return time.isBefore(last) && time.plus(LATENESS).isAfter(last) ? last : time;
  }

  /** An earlier point of the timeline, at another position. */
  Moment earlier(long timelineNanos, Position position, Geofence.Cause why) {
    return new Moment(
        new Fix(position, fix.time().minusNanos(nanos - timelineNanos)),
        isStated,
        timelineNanos,
        arrivedAt,
        why);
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

  /** When the loop's clock reaches a time on the timeline. */
  public long loopTimeOf(long timelineNanos) {
    return arrivedAt + timelineNanos - nanos;
  }
}
