package io.scopecast.engine.layer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.Lists;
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

/**
 * Answers "what is nearest?" and "what is around me?".
 *
 * @param filtered null if this is itself the index of a filter
 */
record PointIndex(
    Space space, BoxTree<Site> sites, VoronoiCache cache, @Nullable FilteredIndexes filtered)
    implements LayerIndex {
  private static final int STEPS_TO_LIMIT_ONE = 512;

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
  public ScopedAnswer answer(Query query, Position position, Effort effort) {
    return filtered == null || query.filter().equals(Filter.any())
        ? search(query, position, null, effort)
        : filtered.search(
            this,
            query.filter(),
            effort,
            (index, passes) -> index.search(query, position, passes, effort));
  }

  /** {@code passes} stands in for the query's filter, and is null if all sites count. */
  private ScopedAnswer search(
      Query query, Position position, @Nullable Predicate<Feature> passes, Effort effort) {
    Predicate<Feature> counts = passes != null ? passes : effort.testing(Filter.any());
    if (query instanceof Query.Nearest nearest) {
      return nearest(
          nearest, position, site -> counts.test(site.feature()), passes == null, effort);
    }
    PointNeighbours neighbours = new PointNeighbours(space, sites, counts, effort);
    if (query instanceof Query.Inside inside) {
      return neighbours.inside(inside);
    }
    if (query instanceof Query.Vicinity vicinity) {
      return new Vicinities(space, neighbours, vicinity).around(position);
    }
    throw mismatch(query);
  }

  private ScopedAnswer nearest(
      Query.Nearest query,
      Position position,
      Predicate<Site> eligible,
      boolean amongAll,
      Effort effort) {
    double limit = query.maxDistanceMeters();
    List<Site> members = closest(position, query.k(), eligible, limit);
    boolean isLimited = Double.isFinite(limit);
    if (isLimited) {
      effort.spend(STEPS_TO_LIMIT_ONE * members.size());
    }
    if (members.size() < query.k()) {
      return isLimited
          ? LimitedRegion.ofFewer(space, sites, eligible, members, position, limit)
          : ScopedAnswer.local(space, featuresOf(members), Scope.EVERYWHERE);
    }
    ScopedAnswer answer = inVoronoiRegion(members, eligible, position, amongAll, effort);
    return isLimited ? LimitedRegion.ofFull(space, answer, position, limit) : answer;
  }

  /** Only the regions among all sites are remembered. A filter in use gets an index of its own. */
  private ScopedAnswer inVoronoiRegion(
      List<Site> members,
      Predicate<Site> eligible,
      Position position,
      boolean amongAll,
      Effort effort) {
    ScopedAnswer whole = amongAll ? cache.find(members) : null;
    if (whole == null) {
      whole = region(members, eligible, null, effort);
      if (amongAll && whole != null) {
        cache.remember(members, whole);
      }
    }
    if (whole != null && whole.scope().contains(position)) {
      return members.size() <= 2 ? whole : inOrder(whole, featuresOf(members));
    }
    // The position is beyond the size cap, or in the margin along an edge.
    ScopedAnswer piece = region(members, eligible, position, effort);
    return piece != null && piece.scope().contains(position)
        ? piece
        : NearestAnswers.of(space, featuresOf(members), new Scope.Spot(position));
  }

  private static ScopedAnswer inOrder(ScopedAnswer answer, List<Feature> features) {
    return answer.features().equals(features) ? answer : answer.withFeatures(features);
  }

  @Override
  public List<RangeFetch.Page> fetch(RangeFetch fetch, Effort effort) {
    return new RangePager(space, sites, effort).pages(fetch.parts());
  }

  private List<Site> closest(Position position, int k, Predicate<Site> eligible, double limit) {
    double tolerance = VoronoiRegion.NOISE * space.geometry().embeddedScale();
    boolean isLimited = Double.isFinite(limit);
    ClosestSites search =
        new ClosestSites(
            k,
            isLimited
                ? site -> eligible.test(site) && space.distance(position, site.position()) <= limit
                : eligible,
            tolerance,
            isLimited ? LimitedRegion.embedded(space, position, limit) + tolerance : limit);
    List<Site> found = search.among(sites, space.geometry().embed(position));
    return !search.hasNearTies()
        ? found
        : found.stream()
            .sorted(Comparator.comparing(Site::feature, Features.closestTo(space, position)))
            .limit(k)
            .toList();
  }

  /** The members' region around the first of them, or the piece of it around {@code keep}. */
  private @Nullable ScopedAnswer region(
      List<Site> members, Predicate<Site> eligible, @Nullable Position keep, Effort effort) {
    Frame frame = space.geometry().frameAt(requireNonNullElse(keep, members.get(0).position()));
    Scope region = new VoronoiRegion(space, sites, members, eligible, frame, effort).build(keep);
    return region == null ? null : NearestAnswers.of(space, featuresOf(members), region);
  }

  private static List<Feature> featuresOf(List<Site> members) {
    return Lists.mapped(members, Site::feature);
  }

  @Override
  public PointIndex edited(List<Feature> removed, List<Feature> added) {
    List<Site> gone = removed.stream().map(this::siteOf).toList();
    gone.forEach(cache::forget);
    return new PointIndex(
        space,
        sites.edited(gone, added.stream().map(feature -> new Site(space, feature)).toList()),
        cache.after(removed, added),
        filtered == null ? null : filtered.after(removed, added));
  }

  @Override
  public void forgetAnswers() {
    sites.items().forEach(cache::forget);
    if (filtered != null) {
      filtered.forgetAll();
    }
  }

  private Site siteOf(Feature feature) {
    Bounds near =
        Bounds.around(
            space.geometry().embed(feature.position()),
            VoronoiRegion.NOISE * space.geometry().embeddedScale());
    return requireNonNull(sites.find(near, site -> site.feature().id().equals(feature.id())));
  }
}
