package io.scopecast.engine.layer;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.NearestAnswers;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.ConvexRegion;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Vector;
import java.util.List;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Envelope;

/**
 * The region in which some sites are the closest within a limit on their distance. If they are as
 * many as were asked for, it is their Voronoi region within the limit of each. If they are fewer,
 * or none, it is a convex part of the region that is within their limit and beyond that of all
 * other sites.
 */
final class LimitedRegion {
  // A circle is cut out along its tangents. Each is the bisector of the centre and its mirror
  // image, which holds on the sphere as on the plane.

  /** Their polygon covers 99.4 % of a circle. */
  private static final int TANGENTS = 32;

  /** Far more than the rounding of a tangent. */
  private static final double SLACK_METERS = 1e-4;

  /**
   * Past this limit a circle is close to a half of the Earth, and its tangents no longer bound it.
   */
  private static final double MAX_LIMIT_METERS = 9_000_000;

  /**
   * A scope with room for a further site reaches this far, or twice the limit, so that it depends
   * on nothing remote.
   */
  private static final double OPEN_WINDOW_METERS = 25_000;

  private final Space space;
  private final Position position;
  private final double limit;
  private final Frame frame;
  private final Vector origin;
  private ConvexRegion region;

  private LimitedRegion(
      Space space, Position position, double limit, Frame frame, ConvexRegion region) {
    this.space = space;
    this.position = position;
    this.limit = limit;
    this.frame = frame;
    this.origin = space.geometry().embed(frame.origin());
    this.region = region;
  }

  /**
   * The part of an answer's scope in which all its features are within the limit, as they are at
   * the position.
   */
  static ScopedAnswer ofFull(Space space, ScopedAnswer unlimited, Position position, double limit) {
    List<Feature> members = unlimited.features();
    List<Position> corners = unlimited.scope().corners();
    if (unlimited.scope() instanceof Scope.Spot
        || (!corners.isEmpty()
            && limit <= MAX_LIMIT_METERS
            && corners.stream()
                .allMatch(corner -> NearestAnswers.radius(space, corner, members) <= limit))) {
      return unlimited;
    }
    LimitedRegion limited =
        unlimited.scope() instanceof PolygonScope polygon
            ? new LimitedRegion(space, position, limit, polygon.frame(), ConvexRegion.of(polygon))
            : inWindow(space, position, limit, Double.POSITIVE_INFINITY);
    members.forEach(member -> limited.keepNear(member.position()));
    return NearestAnswers.of(space, members, limited.scope());
  }

  /** The answer of all the eligible sites that are within the limit. */
  static ScopedAnswer ofFewer(
      Space space,
      BoxTree<Site> sites,
      Predicate<Site> eligible,
      List<Site> members,
      Position position,
      double limit) {
    LimitedRegion limited =
        inWindow(space, position, limit, Math.max(OPEN_WINDOW_METERS, 2 * limit));
    members.forEach(member -> limited.keepNear(member.position()));
    sites.search(
        space.geometry().embed(position),
        limited.new Rivals(site -> !members.contains(site) && eligible.test(site)));
    Scope scope = limited.scope();
    return new ScopedAnswer(
        members.stream().map(Site::feature).toList(),
        scope,
        space.boxAround(position, limited.extent(scope.corners()) + limit + SLACK_METERS),
        null);
  }

  /** The distance in the embedding that stands for this one. */
  static double embedded(Space space, Position position, double distance) {
    return Math.sqrt(
        space
            .geometry()
            .embed(position)
            .squaredDistance(space.geometry().embedMoved(position, 0, distance + SLACK_METERS)));
  }

  private static LimitedRegion inWindow(
      Space space, Position position, double limit, double halfWidth) {
    Frame frame = space.geometry().frameAt(position);
    Envelope window = new Envelope(requireNonNull(frame.project(position)));
    window.expandBy(halfWidth / space.geometry().leastScale(frame, window).x);
    return new LimitedRegion(
        space,
        position,
        limit,
        frame,
        ConvexRegion.of(window.intersection(space.geometry().window(frame))));
  }

  /** One corner of the polygon points at the position, which it therefore holds. */
  private void keepNear(Position site) {
    double distance = space.distance(site, position);
    if (limit > MAX_LIMIT_METERS) {
      keepInCircle(position, Math.min(SafeCircles.MAX_SCOPE_METERS, limit - distance), 0);
    } else {
      keepInCircle(site, limit, distance == 0 ? 0 : space.heading(site, position));
    }
  }

  private void keepInCircle(Position center, double radius, double firstCorner) {
    Vector inner = space.geometry().embed(center);
    double apothem = radius * Math.cos(Math.PI / TANGENTS) - SLACK_METERS;
    for (int i = 0; i < TANGENTS && apothem > 0; i++) {
      double heading = firstCorner + (2 * i + 1) * Math.PI / TANGENTS;
      region =
          region.closerTo(
              frame, origin, inner, space.geometry().embedMoved(center, heading, 2 * apothem), 0);
    }
    region = apothem > 0 ? region : ConvexRegion.of(List.of());
  }

  /** Cuts along the tangent of a site's circle that faces the position. */
  private void keepAway(Position site) {
    double gap = space.distance(position, site) - limit - SLACK_METERS;
    if (limit > MAX_LIMIT_METERS || gap <= 0) {
      keepInCircle(position, Math.min(SafeCircles.MAX_SCOPE_METERS, gap), 0);
    } else if (gap < MAX_LIMIT_METERS) {
      Vector mirrored =
          space.geometry().embedMoved(position, space.heading(position, site), 2 * gap);
      region = region.closerTo(frame, origin, space.geometry().embed(position), mirrored, 0);
    }
  }

  private Scope scope() {
    PolygonScope scope = region.toScope(frame, frame.project(position), Double.POSITIVE_INFINITY);
    return scope != null && scope.contains(position) ? scope : new Scope.Spot(position);
  }

  /** How far from the position a convex region with these corners reaches. */
  private double extent(List<Position> corners) {
    return corners.stream().mapToDouble(corner -> space.distance(position, corner)).max().orElse(0);
  }

  /** The sites whose circles may reach into the region, which shrinks with each. */
  private final class Rivals implements BoxTree.Search<Site> {
    private final Predicate<Site> isRival;
    private double squaredLimit;

    Rivals(Predicate<Site> isRival) {
      this.isRival = isRival;
      narrow();
    }

    @Override
    public double squaredLimit() {
      return squaredLimit;
    }

    @Override
    public void visit(Site site, double squaredDistance) {
      if (isRival.test(site)) {
        keepAway(site.position());
        narrow();
      }
    }

    private void narrow() {
      List<Position> corners =
          region.corners().stream().map(corner -> frame.unproject(corner.x, corner.y)).toList();
      squaredLimit = Math.pow(embedded(space, position, extent(corners) + limit), 2);
    }
  }
}
