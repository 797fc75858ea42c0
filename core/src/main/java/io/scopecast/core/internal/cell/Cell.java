package io.scopecast.core.internal.cell;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.internal.geometry.ConvexRegion;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;

/**
 * A service area.
 *
 * @param boundary drawn slightly inside the cell, so that what it contains is surely in the cell
 * @param handoffMargin how far past the boundary a client goes before it hands off, so that one
 *     that jitters on a border stays put
 */
public record Cell(int id, PolygonScope boundary, double handoffMargin) {
  /** The cell with these corners, counter-clockwise, and a margin of this share of its diagonal. */
  public static Cell of(
      Space space, int id, Position center, List<Position> corners, double marginShare) {
    Frame frame = space.geometry().frameAt(center);
    ConvexRegion region =
        ConvexRegion.of(
            corners.stream()
                .map(c -> requireNonNull(frame.project(c)))
                .collect(toUnmodifiableList()));
    double width = 2 * space.distance(center, corners.get(0));
    return new Cell(
        id,
        requireNonNull(region.toScope(frame, null, Double.POSITIVE_INFINITY)),
        width * marginShare);
  }

  /** Whether a client of this cell stays with it at that position. */
  public boolean keeps(Space space, Position position) {
    return isWithin(space, position, handoffMargin);
  }

  /** Whether the position may be in this cell, given that the boundary is drawn inside it. */
  public boolean mayHold(Space space, Position position) {
    return isWithin(space, position, handoffMargin / 64);
  }

  private boolean isWithin(Space space, Position position, double margin) {
    return boundary.contains(position)
        || space.distance(position, boundary.closestEdgePoint(position)) <= margin;
  }
}
