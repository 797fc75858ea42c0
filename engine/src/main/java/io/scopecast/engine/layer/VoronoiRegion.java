package io.scopecast.engine.layer;

import io.scopecast.core.internal.Lists;
import io.scopecast.core.internal.geometry.ConvexRegion;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Vector;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The region in which some sites are the closest: the valid scope of a nearest-neighbour answer in
 * Zheng, Xu and Lee, "Cache Invalidation and Replacement Strategies for Location-Dependent Data in
 * Mobile Environments", section 3. For several sites it is their region of that order, in which
 * they may change places but no other comes between.
 *
 * <p>The result is the region within the window of a frame, drawn slightly inside it. Any sites
 * will do, whether coincident, collinear or cocircular.
 */
final class VoronoiRegion implements BoxTree.Search<Site> {
  // One walk through the index, outward from the first member, cuts the region out of the window.
  // It passes over whatever lies outside the corners' circles, which shrink with each cut. So the
  // work depends on the region's own edges, even on a coast, where taking neighbours in order of
  // distance would visit half a continent.
  //
  // The cutting is not trusted. A convex polygon lies in the region if its corners do, so the
  // rounded corners are checked against the sites that were met, and must favour the members by
  // more than rounding can explain. The circles' margin settles that for all other sites.

  /** Some fifty times the rounding error of an embedded coordinate, relative to its scale. */
  static final double NOISE = 1e-14;

  private static final int MAX_REPAIRS = 32;

  /** A site of the answer, and one that it must stay ahead of. */
  private record Contest(Vector member, Vector rival) {
    /** How much closer the member is, in squared embedded distance. */
    double lead(Vector at) {
      return at.squaredDistance(rival) - at.squaredDistance(member);
    }

    /** The largest lead that rounding could produce, over the scale of the embedding. */
    double doubt(Vector at) {
      return NOISE * (Math.sqrt(at.squaredDistance(rival)) + Math.sqrt(at.squaredDistance(member)));
    }
  }

  private final Space space;
  private final BoxTree<Site> sites;
  private final List<Site> members;
  private final List<Vector> places;
  private final Predicate<Site> eligible;
  private final Frame frame;
  private final Effort effort;
  private final Vector origin;
  private final double scale;
  private final List<Contest> contests = new ArrayList<>(32);
  private ConvexRegion region;
  private CornerCircles circles;
  private double squaredLimit = Double.POSITIVE_INFINITY;

  /** The members must be the answer, among the eligible sites, at some position. */
  VoronoiRegion(
      Space space,
      BoxTree<Site> sites,
      List<Site> members,
      Predicate<Site> eligible,
      Frame frame,
      Effort effort) {
    this.effort = effort;
    this.space = space;
    this.sites = sites;
    this.members = members;
    this.places = Lists.mapped(members, Site::vector);
    this.eligible = eligible;
    this.frame = frame;
    this.origin = frame.embed(0, 0);
    this.scale = space.geometry().embeddedScale();
    this.region = ConvexRegion.of(space.geometry().window(frame));
    this.circles = new CornerCircles(frame, region, places, 4 * NOISE * scale);
  }

  /**
   * The region, or null if it is too thin to tell from rounding errors.
   *
   * @param keep a position for the scope to hold although it lies close to an edge, or null
   */
  @Nullable Scope build(@Nullable Position keep) {
    sites.search(places.get(0), this);
    if (contests.isEmpty()) {
      return Scope.EVERYWHERE;
    }
    contests.removeIf(contest -> !circles.hold(contest.rival()));
    double spacing = spacing();
    for (int i = 0; i < MAX_REPAIRS; i++) {
      PolygonScope scope =
          region.toScope(frame, keep == null ? null : frame.project(keep), spacing / 2);
      Contest doubtful = scope == null ? null : doubtfulIn(scope);
      if (doubtful == null) {
        return scope;
      }
      double doubt =
          region.corners().stream()
              .mapToDouble(c -> doubtful.doubt(frame.embed(c.x, c.y)))
              .max()
              .orElse(0);
      cut(doubtful, 4 * doubt * scale);
    }
    return null;
  }

  @Override
  public double squaredLimit() {
    return squaredLimit;
  }

  /**
   * Until it has met a rival, the walk goes everywhere: without one, the answer is true beyond the
   * window too.
   */
  @Override
  public boolean enters(BoxTree.Part part) {
    return contests.isEmpty() || circles.meet(part);
  }

  @Override
  public void visit(Site site, double squaredDistance) {
    Vector rival = site.vector();
    effort.spend(region.size());
    if (!(contests.isEmpty() || circles.hold(rival))
        || members.contains(site)
        || !eligible.test(site)) {
      return;
    }
    ConvexRegion before = region;
    for (Site member : members) {
      // A site at the very position of a member loses to that member by its id, everywhere.
      if (!coincide(site, member)) {
        Contest contest = new Contest(member.vector(), rival);
        contests.add(contest);
        cut(contest, 0);
      }
    }
    if (!region.equals(before)) {
      circles = new CornerCircles(frame, region, places, 4 * NOISE * scale);
      squaredLimit = circles.squaredSpan();
    }
  }

  /**
   * How far the second closest neighbour is. A region on a coast is vast, but its clients are among
   * the sites, where it is narrow.
   */
  private double spacing() {
    double least = Double.POSITIVE_INFINITY;
    double second = least;
    for (Contest contest : contests) {
      double apart = contest.rival().squaredDistance(places.get(0));
      if (apart > 0 && apart != least) {
        second = Math.min(second, Math.max(least, apart));
        least = Math.min(least, apart);
      }
    }
    return Math.sqrt(Double.isFinite(second) ? second : least);
  }

  /** A contest that might be lost at some corner of the scope. */
  private @Nullable Contest doubtfulIn(PolygonScope scope) {
    long[] shell = scope.rings().get(0);
    double step = Math.scalb(1.0, scope.gridExponent());
    for (int i = 0; i < shell.length; i += 2) {
      effort.spend(contests.size());
      Vector at = frame.embed((double) shell[i] * step, (double) shell[i + 1] * step);
      for (Contest contest : contests) {
        if (contest.lead(at) <= contest.doubt(at) * scale) {
          return contest;
        }
      }
    }
    return null;
  }

  /** Keeps the part of the region in which the member leads by at least this much. */
  private void cut(Contest contest, double lead) {
    effort.spend(region.size());
    region = region.closerTo(frame, origin, contest.member(), contest.rival(), lead);
  }

  private boolean coincide(Site a, Site b) {
    return a.vector().squaredDistance(b.vector()) == 0
        && space.distance(a.position(), b.position()) == 0;
  }
}
