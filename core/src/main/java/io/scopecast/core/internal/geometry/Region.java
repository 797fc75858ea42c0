package io.scopecast.core.internal.geometry;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.RayCrossingCounter;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.util.AffineTransformation;

/**
 * A shape and all that is within a radius of it, boundary included: polygons, a circle or a
 * corridor.
 */
public final class Region {
  /** Shares of a box's width and height that no border is likely to pass through. */
  private static final double[] ANCHOR_SHARES = {
    0.5, 0.381_966, 0.585_786, 0.732_051, 0.236_068, 0.645_751
  };

  private final Space space;
  private final double radius;
  private final @Nullable Area area;

  /** The rings of an area, or the point or line itself. */
  private final Edges outline;

  private final Edges border;
  private volatile double depth = Double.NaN;

  private Region(Space space, @Nullable Area area, Edges outline, double radius) {
    this.space = space;
    this.area = area;
    this.outline = outline;
    this.radius = radius;
    this.border =
        area != null && space.equals(Space.EARTH) && SeamlessRings.mayDiffer(area)
            ? new Edges(SeamlessRings.of(area))
            : outline;
  }

  static Region of(Space space, Shape shape, double radius) {
    return shape.accept(
        new Shape.Visitor<>() {
          @Override
          public Region point(Position point) {
            return new Region(space, null, Edges.of(List.of(List.of(point))), radius);
          }

          @Override
          public Region line(Line line) {
            return new Region(space, null, Edges.of(line.pieces()), radius);
          }

          @Override
          public Region area(Area area) {
            return new Region(space, area, Edges.around(area), radius);
          }

          @Override
          public Region cells(CellIds cells) {
            throw new IllegalArgumentException(
                "a place is a point, a line or an area, and not cells");
          }
        });
  }

  public static Region ofZone(Space space, Feature zone) {
    return of(space, requireNonNull(zone.shape()), Features.radiusOf(zone));
  }

  public double radius() {
    return radius;
  }

  /** The edges of the shape, which lie inside the region if it has a radius. */
  public Edges outline() {
    return outline;
  }

  public boolean covers(Position position) {
    return covers(position, steps -> {});
  }

  /**
   * {@code effort} hears of the work as it is done, in steps of some 30 ns, and may throw to stop
   * it.
   */
  public boolean covers(Position position, IntConsumer effort) {
    return isInArea(position, effort)
        || ((area == null || radius > 0) && border.comeWithin(space, position, radius, effort));
  }

  /**
   * The distance to the region; or, inside it, minus the distance to its border. Where a corridor
   * overlaps itself, the border may be farther than that.
   */
  public double signedDistance(Position position) {
    double toEdges = border.distance(space, position);
    return (isInArea(position)
            ? -toEdges
            : area == null ? toEdges : Math.max(toEdges, Double.MIN_VALUE))
        - radius;
  }

  /** False only if the region is nowhere in the box. */
  boolean mayMeet(Box box) {
    return signedDistance(box.center())
        <= Surroundings.radiusOf(space, box) + SpaceGeometry.EDGE_TOLERANCE;
  }

  /** Boxes that do not wrap, and together hold the region. They follow a line closely. */
  public List<Box> boxes() {
    List<Box> parts = new ArrayList<>(area != null ? area.boxes() : List.of());
    for (Edges.Run run : area != null ? List.<Edges.Run>of() : outline.runs().items()) {
      // The index lists neighbours together. Those that are close beside the radius would have much
      // the same box.
      Box box = run.bounds().box();
      Envelope both = box.envelope();
      both.expandToInclude(parts.isEmpty() ? both : parts.get(parts.size() - 1).envelope());
      if (!parts.isEmpty() && Surroundings.radiusOf(space, Box.of(both)) < radius) {
        parts.set(parts.size() - 1, Box.of(both));
      } else {
        parts.add(box);
      }
    }
    return parts.stream()
        .flatMap(box -> space.geometry().grown(box, radius).unwrapped().stream())
        .collect(toUnmodifiableList());
  }

  /**
   * The part of a zone's border from which to tell, anywhere in the surroundings' box, whether a
   * position is inside and how far from the border it is, up to their margin. Null if that has more
   * points than allowed.
   */
  public @Nullable Border borderIn(Surroundings wanted, int maxPoints) {
    List<List<Position>> paths = border.pathsIn(wanted.widened(radius), maxPoints);
    if (paths == null || area == null) {
      return paths == null ? null : new Border(paths, radius, null, false, radius);
    }
    Position anchor = anchorIn(wanted.box());
    return new Border(paths, 0, anchor, isInArea(anchor), depthOf(area));
  }

  private Position anchorIn(Box box) {
    for (double across : ANCHOR_SHARES) {
      for (double along : ANCHOR_SHARES) {
        Position anchor =
            new Position(box.west() + across * box.width(), box.south() + along * box.height());
        if (!outline.touches(space, anchor)) {
          return anchor;
        }
      }
    }
    throw new IllegalStateException("a zone's border passes through every anchor of " + box);
  }

  /**
   * Area over perimeter, which is from half the depth of a round zone to all that of a long one.
   */
  private double depthOf(Area polygons) {
    if (Double.isNaN(depth)) {
      Geometry geometry = polygons.geometry();
      Envelope middle = new Envelope(geometry.getEnvelopeInternal().centre());
      Coordinate scale = space.geometry().leastScale(Frame.FLAT, middle);
      Geometry scaled = AffineTransformation.scaleInstance(scale.x, scale.y).transform(geometry);
      depth = scaled.getArea() / scaled.getLength();
    }
    return depth;
  }

  private boolean isInArea(Position position) {
    return isInArea(position, steps -> {});
  }

  private boolean isInArea(Position position, IntConsumer effort) {
    if (area != null) {
      for (Box alias : space.geometry().aliases(position)) {
        if (holds(area, alias, effort)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean holds(Area polygons, Box alias, IntConsumer effort) {
    if (alias.width() > 0) {
      // The alias is a pole, which an area holds by reaching its latitude.
      return outline.runs().find(Bounds.of(alias), run -> true) != null;
    }
    RayCrossingCounter counter =
        new RayCrossingCounter(new Coordinate(alias.west(), alias.south()));
    Box ray =
        new Box(
            alias.west(),
            alias.south(),
            Math.max(alias.west(), polygons.geometry().getEnvelopeInternal().getMaxX()),
            alias.south());
    for (Edges.Run run : outline.runs().overlapping(Bounds.of(ray))) {
      effort.accept(3);
      for (int i = 1; i < run.points().size(); i++) {
        counter.countSegment(run.points().get(i - 1), run.points().get(i));
      }
    }
    return counter.getLocation() != Location.EXTERIOR;
  }
}
