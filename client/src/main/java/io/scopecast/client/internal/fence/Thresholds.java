package io.scopecast.client.internal.fence;

import io.scopecast.client.Geofence;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;

/**
 * At which signed distances a zone is entered and left. They always lie twice the margin apart,
 * which noise must span to cause a second event. A fix that is less accurate than the margin must
 * be past them by the difference.
 */
public record Thresholds(double margin) {
  /**
   * How much less accurate than the margin a fix may be. Borders are fetched this much farther out.
   */
  private static final double MAX_DOUBT_METERS = 200;

  /** The query for the borders that a geofence needs. */
  public static Query.Vicinity vicinityOf(Geofence fence) {
    Query.Zones zones = fence.zones();
    return new Query.Vicinity(
        zones.layer(),
        LayerKind.ZONES,
        0,
        new Thresholds(fence.marginMeters()).horizon(),
        zones.filter(),
        zones.projection());
  }

  public double worstAccuracy() {
    return margin + MAX_DOUBT_METERS;
  }

  public boolean canJudge(Fix fix) {
    return fix.accuracyMeters() <= worstAccuracy();
  }

  /** A zone that is farther than this has been left, by any fix that can be judged. */
  double horizon() {
    return 2 * margin + MAX_DOUBT_METERS;
  }

  double doubt(Fix fix) {
    return Math.max(0, fix.accuracyMeters() - margin);
  }

  /** The zone is entered at or below this. */
  double entry(Border border) {
    return -Math.min(margin, border.depth() / 2);
  }

  /** How far a signed distance is from the next threshold of a client that is inside, or not. */
  double room(Border border, double signed, boolean inside) {
    return inside ? exit(border) - signed : signed - entry(border);
  }

  /**
   * A quick figure that the distance to the next threshold is not below. It is negative if it
   * cannot tell.
   */
  double leastRoom(Space space, Border border, Position position, boolean inside) {
    return room(
        border,
        inside
            ? border.mostSignedDistance(space, position)
            : border.leastSignedDistance(space, position),
        inside);
  }

  /** The zone is left above this. */
  double exit(Border border) {
    return entry(border) + 2 * margin;
  }
}
