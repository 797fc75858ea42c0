package io.scopecast.core.internal.geometry;

import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.List;
import java.util.function.Predicate;

/** All that is within a margin of a box that does not wrap. */
public final class Surroundings {
  private final Space space;
  private final Box box;
  private final double margin;
  private final Box bounds;
  private final double radius;

  /** The margin may be infinite. */
  public Surroundings(Space space, Box box, double margin) {
    this.space = space;
    this.box = box;
    this.margin = margin;
    this.bounds = Double.isFinite(margin) ? space.geometry().grown(box, margin) : space.extent();
    this.radius = radiusOf(space, box) + margin + SpaceGeometry.EDGE_TOLERANCE;
  }

  /** No position of the box is farther than this from its centre. */
  public static double radiusOf(Space space, Box box) {
    Position center = box.center();
    if (space.equals(Space.EARTH) && box.width() > 180) {
      // Its farthest point may lie between two corners, but never beyond a walk along the equator
      // and a meridian.
      return space.distance(new Position(0, 0), new Position(1, 0))
          * (box.width() + box.height())
          / 2;
    }
    return Math.max(
        space.distance(center, new Position(box.west(), box.south())),
        space.distance(center, new Position(box.west(), box.north())));
  }

  /**
   * A vicinity of zones reaches a quarter of its block's height beyond it, so that a safe circle at
   * the edge is not tiny.
   */
  public static double leastMarginOfZones(Space space, Box block) {
    return space.distance(
            new Position(block.west(), block.south()), new Position(block.west(), block.north()))
        / 4;
  }

  Box box() {
    return box;
  }

  /** A box that holds it all. */
  public Box bounds() {
    return bounds;
  }

  Surroundings widened(double more) {
    return more == 0 ? this : new Surroundings(space, box, margin + more);
  }

  /** False only if no position of the other box is part of it. */
  public boolean mayMeet(Box other) {
    // Around a small box with a wide margin, the bounds' corners hold much that is too far.
    return bounds.intersects(other)
        && space.geometry().leastDistance(box.center(), other) <= radius;
  }

  /**
   * Tests, once each, the items of a flat index that it may meet, and returns whether one passed.
   */
  public <T extends BoxTree.Item> boolean anyIn(BoxTree<T> index, Predicate<T> test) {
    List<Box> sides = bounds.unwrapped();
    for (int i = 0; i < sides.size(); i++) {
      boolean isFirst = i == 0;
      Predicate<T> passes =
          item -> {
            Box place = item.bounds().box();
            return (isFirst || !place.intersects(sides.get(0)))
                && mayMeet(place)
                && test.test(item);
          };
      if (index.find(Bounds.of(sides.get(i)), passes) != null) {
        return true;
      }
    }
    return false;
  }
}
