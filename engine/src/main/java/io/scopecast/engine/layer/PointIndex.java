package io.scopecast.engine.layer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.answer.NearestAnswers;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Answers "what is nearest?" and "what is around me?". */
record PointIndex(Space space, BoxTree<Site> sites, VoronoiCache cache) implements LayerIndex {
  @Override
  public LayerKind kind() {
    return LayerKind.POINTS;
  }

  @Override
  public List<Feature> features() {
    return featuresOf(sites.items());
  }

  @Override
  public List<Feature> features(Box box) {
    List<Feature> found = new ArrayList<>();
    for (Box side : box.unwrapped()) {
      Site.findIn(space, sites, side, feature -> !found.add(feature));
    }
    return found;
  }

  @Override
  public ScopedAnswer answer(Query query, Position position) {
    if (!(query instanceof Query.Nearest nearest)) {
      throw mismatch(query);
    }
    Filter filter = nearest.filter();
    boolean unfiltered = filter.equals(Filter.any());
    Predicate<Site> eligible = site -> unfiltered || filter.matches(site.feature());
    List<Site> members = closest(position, nearest.k(), eligible);
    if (members.size() < nearest.k()) {
      return ScopedAnswer.local(space, featuresOf(members), Scope.EVERYWHERE);
    }
    // Only the plain query is remembered: callers can make up any number of others.
    boolean plain = unfiltered && nearest.k() == 1;
    ScopedAnswer whole = plain ? cache.find(members.get(0)) : null;
    if (whole == null) {
      whole = region(members, eligible, null);
      if (plain && whole != null) {
        cache.remember(members.get(0), whole);
      }
    }
    if (whole != null && whole.scope().contains(position)) {
      return whole;
    }
    // The position is beyond the size cap, or in the margin along an edge.
    ScopedAnswer piece = region(members, eligible, position);
    return piece != null && piece.scope().contains(position)
        ? piece
        : NearestAnswers.of(space, featuresOf(members), new Scope.Spot(position));
  }

  @Override
  public List<RangeFetch.Page> fetch(RangeFetch fetch) {
    return new RangePager(space, sites).pages(fetch.parts());
  }

  private List<Site> closest(Position position, int k, Predicate<Site> eligible) {
    double tolerance = VoronoiRegion.NOISE * space.geometry().embeddedScale();
    List<Site> found =
        new ClosestSites(k, eligible, tolerance, Double.POSITIVE_INFINITY)
            .among(sites, space.geometry().embed(position));
    return found.size() <= 1
        ? found
        : found.stream()
            .sorted(Comparator.comparing(Site::feature, Features.closestTo(space, position)))
            .limit(k)
            .toList();
  }

  /** The members' region around the first of them, or the piece of it around {@code keep}. */
  private @Nullable ScopedAnswer region(
      List<Site> members, Predicate<Site> eligible, @Nullable Position keep) {
    Frame frame = space.geometry().frameAt(requireNonNullElse(keep, members.get(0).position()));
    Scope region = new VoronoiRegion(space, sites, members, eligible, frame).build(keep);
    return region == null ? null : NearestAnswers.of(space, featuresOf(members), region);
  }

  private static List<Feature> featuresOf(List<Site> members) {
    return members.stream().map(Site::feature).toList();
  }

  @Override
  public LayerIndex edited(List<Feature> removed, List<Feature> added) {
    List<Site> gone = removed.stream().map(this::siteOf).toList();
    gone.forEach(cache::forget);
    return new PointIndex(
        space,
        sites.edited(gone, added.stream().map(feature -> new Site(space, feature)).toList()),
        cache.after(removed, added));
  }

  private Site siteOf(Feature feature) {
    Bounds near =
        Bounds.around(
            space.geometry().embed(feature.position()),
            VoronoiRegion.NOISE * space.geometry().embeddedScale());
    return requireNonNull(sites.find(near, site -> site.feature().id().equals(feature.id())));
  }
}
