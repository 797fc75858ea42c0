package io.scopecast.engine.layer;

import io.scopecast.core.internal.geometry.ConvexRegion;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Vector;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * The region in which some sites are the closest: the valid scope of a nearest-neighbour answer in
 * Zheng, Xu and Lee, "Cache Invalidation and Replacement Strategies for Location-Dependent Data in
 * Mobile Environments", section 3. For several sites it is their region of that order, in which
 * they may change places but no other comes between.
 *
 * <p>The result is the region within the window of a frame, drawn slightly inside it. Any sites
 * will do, whether coincident, collinear or cocircular.
 */
final class VoronoiRegion {
  // The region is cut out of the window one corner at a time: if another site is closer to a
  // corner,
  // their bisector cuts that corner off. The work depends on the region's own edges, even on a
  // coast,
  // where taking neighbours in order of distance would visit half a continent.
  //
  // The cutting is not trusted. A convex polygon lies in the region if its corners do, so the
  // rounded
  // corners are checked once more, and must favour the sites by more than rounding can explain.

  /** Some fifty times the rounding error of an embedded coordinate, relative to its scale. */
  static final double NOISE = 1e-14;

  private static final int FIRST_NEIGHBOURS = 8;
  private static final int MAX_REPAIRS = 32;
  private static final int STEPS_TO_CUT = 8;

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
  private final Predicate<Site> eligible;
  private final Frame frame;
  private final Effort effort;
  private final Vector origin;

  /**
   * A site at the very position of a member loses to that member by its id, everywhere. It contests
   * only the other members.
   */
  private final List<Contest> withTwins = new ArrayList<>();

  private ConvexRegion region;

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
    this.eligible = eligible;
    this.frame = frame;
    this.origin = space.geometry().embed(frame.origin());
    this.region = ConvexRegion.of(space.geometry().window(frame));

    for (Site member : members) {
      Site twin =
          sites.find(
              member.bounds(),
              s -> !members.contains(s) && eligible.test(s) && coincide(s, member));
      if (twin != null) {
        members.stream()
            .filter(m -> !coincide(m, twin))
            .forEach(m -> withTwins.add(new Contest(m.vector(), twin.vector())));
      }
    }
  }

  /**
   * The region, or null if it is too thin to tell from rounding errors.
   *
   * @param keep a position for the scope to hold although it lies close to an edge, or null
   */
  @Nullable Scope build(@Nullable Position keep) {
    List<Contest> first =
        contests(members.get(0).vector(), FIRST_NEIGHBOURS, Double.POSITIVE_INFINITY);
    if (first.isEmpty()) {
      return Scope.EVERYWHERE;
    }
    cutDown(first);
    // A region on a coast is vast, but its clients are among the sites, where it is narrow.
    double spacing =
        first.stream()
            .mapToDouble(c -> Math.sqrt(c.member().squaredDistance(c.rival())))
            .max()
            .orElseThrow();
    for (int i = 0; i < MAX_REPAIRS; i++) {
      PolygonScope scope =
          region.toScope(frame, keep == null ? null : frame.project(keep), spacing / 4);
      Contest doubtful = scope == null ? null : doubtfulIn(scope);
      if (doubtful == null) {
        return scope;
      }
      double doubt =
          region.corners().stream()
              .mapToDouble(c -> doubtful.doubt(frame.embed(c.x, c.y)))
              .max()
              .orElse(0);
      cut(doubtful, 4 * doubt * space.geometry().embeddedScale());
    }
    return null;
  }

  private void cutDown(List<Contest> first) {
    Set<Contest> used = new HashSet<>(first);
    first.forEach(contest -> cut(contest, 0));
    Set<Coordinate> checked = new HashSet<>();
    for (Coordinate corner = unchecked(checked); corner != null; corner = unchecked(checked)) {
      Vector at = frame.embed(corner.x, corner.y);
      for (Contest contest : threats(at)) {
        if (contest.lead(at) < 0 && used.add(contest)) {
          cut(contest, 0);
        }
      }
    }
  }

  private @Nullable Coordinate unchecked(Set<Coordinate> checked) {
    for (Coordinate corner : region.corners()) {
      if (checked.add(corner)) {
        return corner;
      }
    }
    return null;
  }

  /** A contest that might be lost at some corner of the scope. */
  private @Nullable Contest doubtfulIn(PolygonScope scope) {
    for (Position corner : scope.corners()) {
      Vector at = space.geometry().embed(corner);
      for (Contest contest : threats(at)) {
        if (contest.lead(at) <= contest.doubt(at) * space.geometry().embeddedScale()) {
          return contest;
        }
      }
    }
    return null;
  }

  /** Keeps the part of the region in which the member leads by at least this much. */
  private void cut(Contest contest, double lead) {
    effort.spend(STEPS_TO_CUT);
    region = region.closerTo(frame, origin, contest.member(), contest.rival(), lead);
  }

  /**
   * Every member against the rival closest to a point, unless that clearly loses there to them all.
   */
  private List<Contest> threats(Vector at) {
    double farthest = 0;
    for (Site member : members) {
      farthest = Math.max(farthest, at.squaredDistance(member.vector()));
    }
    return contests(at, 1, Math.sqrt(farthest) + 4 * NOISE * space.geometry().embeddedScale());
  }

  /** Every member against the rivals closest to a point. */
  private List<Contest> contests(Vector from, int rivals, double limit) {
    List<Contest> contests = new ArrayList<>(withTwins);
    for (Site rival : new ClosestSites(rivals, this::isRival, 0, limit).among(sites, from)) {
      members.forEach(member -> contests.add(new Contest(member.vector(), rival.vector())));
    }
    return contests;
  }

  private boolean isRival(Site site) {
    for (Site member : members) {
      if (site.equals(member) || coincide(site, member)) {
        return false;
      }
    }
    return eligible.test(site);
  }

  private boolean coincide(Site a, Site b) {
    return a.vector().squaredDistance(b.vector()) == 0
        && space.distance(a.position(), b.position()) == 0;
  }
}
