package io.scopecast.client;

import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.time.Duration;
import java.time.Instant;

/**
 * Zones to be watched as fences, and how sure and how patient to be about them.
 *
 * <pre>{@code
 * Geofence.of("depots").margin(50).dwell(Duration.ofSeconds(30))
 * }</pre>
 *
 * @param marginMeters a client enters a zone once it is this far inside, and leaves once it is this
 *     far outside. A zone that is too narrow for that is entered sooner, and left later by as much.
 * @param dwell how long a client must stay in a zone for a {@link Kind#DWELL} event; zero for no
 *     such events
 */
public record Geofence(Query.Zones zones, double marginMeters, Duration dwell) {
  private static final int MAX_MARGIN_METERS = 50_000;
  private static final int MAX_DWELL_DAYS = 365;

  public Geofence {
    if (!(marginMeters >= 0 && marginMeters <= MAX_MARGIN_METERS)) {
      throw new IllegalArgumentException(
          "the margin must be from 0 to " + MAX_MARGIN_METERS + " metres, not " + marginMeters);
    }
    if (dwell.isNegative() || dwell.toDays() > MAX_DWELL_DAYS) {
      throw new IllegalArgumentException("the dwell time must be from zero to a year");
    }
  }

  /** All zones of a layer, with no margin and no dwell events. */
  public static Geofence of(String layer) {
    return of(Query.zones(layer));
  }

  /** The zones that pass a query's filter, with the properties that it selects. */
  public static Geofence of(Query.Zones zones) {
    return new Geofence(zones, 0, Duration.ZERO);
  }

  public Geofence margin(double meters) {
    return new Geofence(zones, meters, dwell);
  }

  public Geofence dwell(Duration time) {
    return new Geofence(zones, marginMeters, time);
  }

  /** What happened. Each stay in a zone is one enter, at most one dwell, and one exit. */
  public enum Kind {
    ENTER,
    DWELL,
    EXIT
  }

  /** What showed that it happened. */
  public enum Cause {
    /** A fix, whose time and position the event has. */
    FIX,
    /** The straight way between two fixes. The event's time and position are estimates. */
    CROSSING,
    /** A change to the zones, while the client stayed at its last fix. */
    EDIT,
    /** The dwell time ran out. The event has that time, and the last position known before it. */
    TIMER
  }

  /**
   * One event.
   *
   * @param zone without its shape, and as it was last seen if it has been deleted
   * @param version that of the zones by which it was judged
   */
  public record Event(
      Kind kind, Feature zone, Instant time, Position position, Cause cause, Version version) {}

  /**
   * Hears of a geofence's events. Calls come one at a time and in order, on the client's
   * {@linkplain Scopecast.Builder#executor executor}. None is skipped; a listener that falls 4,096
   * events behind ends the watch.
   */
  public interface Listener extends Watch.StatusListener {
    void onEvent(Event event);
  }
}
