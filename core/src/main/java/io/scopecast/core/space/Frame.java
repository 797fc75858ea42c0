package io.scopecast.core.space;

import io.scopecast.core.Internal;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** Planar coordinates (u, v) for a part of a {@link Space}, in which a scope is a plain polygon. */
@Internal
public sealed interface Frame permits FlatFrame, GnomonicFrame {
  /** The positions' own coordinates: u is x, and v is y. */
  Frame FLAT = new FlatFrame();

  /**
   * The plane that touches the Earth at {@code origin}, seen from the Earth's centre, with u east
   * and v north in Earth radii. Great circles are straight lines in it.
   */
  static Frame gnomonic(Position origin) {
    return new GnomonicFrame(origin);
  }

  /** The position at (0, 0). */
  Position origin();

  /** The position's coordinates, or null if it lies on the half of the Earth that faces away. */
  @Nullable Coordinate project(Position position);

  Position unproject(double u, double v);

  /** The embedding of the position at these coordinates, up to rounding. */
  Vector embed(double u, double v);

  /** A box that holds every position whose coordinates lie in {@code envelope}. */
  Box bounds(Envelope envelope);

  /** The direction of u in the space's embedding. */
  Vector east();

  /** The direction of v in the space's embedding. */
  Vector north();
}
