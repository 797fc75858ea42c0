package io.scopecast.core.layer;

import io.scopecast.core.index.BoxTree;
import io.scopecast.core.scope.ConvexRegion;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Vector;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * The region in which one site is the closest: the valid scope of a nearest-neighbour answer in
 * Zheng, Xu and Lee, "Cache Invalidation and Replacement Strategies for Location-Dependent Data in
 * Mobile Environments", section 2.
 *
 * <p>The result is the cell within the window of a frame, drawn slightly inside it. Any sites will
 * do, whether coincident, collinear or cocircular.
 */
final class VoronoiCell {
  // The cell is cut out of the window one corner at a time: if another site is closer to a corner,
  // their bisector cuts that corner off. The work depends on the cell's own edges, even on a coast,
  // where taking neighbours in order of distance would visit half a continent.
  //
  // The cutting is not trusted. A convex polygon lies in the cell if its corners do, so the rounded
  // corners are checked once more, and must favour the site by more than rounding can explain.

  /** Some fifty times the rounding error of an embedded coordinate, relative to its scale. */
  static final double NOISE = 1e-14;

  private static final int FIRST_NEIGHBOURS = 8;
  private static final int MAX_REPAIRS = 32;

  private final Space space;
  private final BoxTree<Site> sites;
  private final Site site;
  private final Frame frame;
  private ConvexRegion region;

  private VoronoiCell(Space space, BoxTree<Site> sites, Site site, Frame frame) {
    this.space = space;
    this.sites = sites;
    this.site = site;
    this.frame = frame;
    this.region = ConvexRegion.of(space.window(frame));
  }

  /**
   * The cell of {@code site}, which must have the smallest id of all sites at its position.
   *
   * @param keep a position for the scope to hold although it lies close to an edge, or null
   * @return null if the cell is too thin to tell from rounding errors
   */
  static @Nullable Scope of(
      Space space, BoxTree<Site> sites, Site site, Frame frame, @Nullable Position keep) {
    return new VoronoiCell(space, sites, site, frame).build(keep);
  }

  private @Nullable Scope build(@Nullable Position keep) {
    List<Site> neighbours = rivals(site.vector(), FIRST_NEIGHBOURS);
    if (neighbours.isEmpty()) {
      return Scope.EVERYWHERE;
    }
    cutDown(neighbours);
    for (int i = 0; i < MAX_REPAIRS; i++) {
      PolygonScope scope = region.toScope(frame, keep == null ? null : frame.project(keep));
      Site contender = scope == null ? null : contender(scope);
      if (contender == null) {
        return scope;
      }
      cut(contender, 4 * largestDoubt(contender));
    }
    return null;
  }

  private void cutDown(List<Site> neighbours) {
    Set<String> used = new HashSet<>();
    for (Site neighbour : neighbours) {
      used.add(neighbour.feature().id());
      cut(neighbour, 0);
    }
    Set<Coordinate> checked = new HashSet<>();
    for (Coordinate corner = unchecked(checked); corner != null; corner = unchecked(checked)) {
      Vector at = embed(corner);
      Site rival = rivals(at, 1).get(0);
      if (lead(at, rival) < 0 && used.add(rival.feature().id())) {
        cut(rival, 0);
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

  /** A site that might be as close as ours to some corner of the scope. */
  private @Nullable Site contender(PolygonScope scope) {
    for (Position corner : scope.corners()) {
      Vector at = space.embed(corner);
      Site rival = rivals(at, 1).get(0);
      if (lead(at, rival) <= doubt(at, rival)) {
        return rival;
      }
    }
    return null;
  }

  /** Keeps the part of the region in which the site leads {@code rival} by at least this much. */
  private void cut(Site rival, double lead) {
    Vector origin = space.embed(frame.origin());
    Vector apart = rival.vector().minus(site.vector());
    double leadAtOrigin =
        apart.dot(rival.vector().minus(origin)) + apart.dot(site.vector().minus(origin));
    region =
        region.clip(apart.dot(frame.east()), apart.dot(frame.north()), (leadAtOrigin - lead) / 2);
  }

  /** How much closer the site is than its rival, in squared embedded distance. */
  private double lead(Vector at, Site rival) {
    return at.squaredDistance(rival.vector()) - at.squaredDistance(site.vector());
  }

  /** The largest {@link #lead} that rounding could produce. */
  private double doubt(Vector at, Site rival) {
    double distances =
        Math.sqrt(at.squaredDistance(rival.vector()))
            + Math.sqrt(at.squaredDistance(site.vector()));
    return NOISE * space.embeddedScale() * distances;
  }

  private double largestDoubt(Site rival) {
    return region.corners().stream().mapToDouble(c -> doubt(embed(c), rival)).max().orElse(0);
  }

  private List<Site> rivals(Vector from, int count) {
    return ClosestSites.find(sites, from, count, this::standsElsewhere, 0);
  }

  private boolean standsElsewhere(Site other) {
    return other.vector().squaredDistance(site.vector()) > 0
        || space.distance(other.position(), site.position()) > 0;
  }

  private Vector embed(Coordinate corner) {
    return space.embed(frame.unproject(corner.x, corner.y));
  }
}
