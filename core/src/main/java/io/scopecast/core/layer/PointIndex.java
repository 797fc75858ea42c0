package io.scopecast.core.layer;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.index.Bounds;
import io.scopecast.core.index.BoxTree;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Answers "what is nearest?" and "what is around me?". */
record PointIndex(Space space, BoxTree<Site> sites, ScopeMemory memory) implements LayerIndex {
  @Override
  public LayerKind kind() {
    return LayerKind.POINTS;
  }

  @Override
  public List<Feature> features() {
    return sites.items().stream().map(Site::feature).toList();
  }

  @Override
  public List<Feature> features(Box box) {
    List<Feature> found = new ArrayList<>();
    for (Box side : box.unwrapped()) {
      sites.find(
          Bounds.embedding(space, side),
          site -> side.contains(site.position()) && !found.add(site.feature()));
    }
    return found;
  }

  @Override
  public ScopedAnswer answer(Query query, Position position) {
    if (!(query instanceof Query.Nearest nearest)) {
      throw mismatch(query);
    }
    // Only the plain query is remembered: callers can make up any number of others.
    boolean plain = nearest.k() == 1 && nearest.filter().equals(Filter.any());
    ScopedAnswer remembered = plain ? memory.find(position) : null;
    return remembered != null ? remembered : nearest(nearest, position, plain);
  }

  @Override
  public List<RangeFetch.Page> fetch(RangeFetch fetch) {
    return new RangePager(space, sites).pages(fetch.parts());
  }

  private ScopedAnswer nearest(Query.Nearest query, Position position, boolean remember) {
    Predicate<Site> eligible = site -> query.filter().matches(site.feature());
    double tolerance = VoronoiCell.NOISE * space.embeddedScale();
    List<Site> members =
        ClosestSites.find(sites, space.embed(position), query.k(), eligible, tolerance).stream()
            .sorted(Comparator.comparing(Site::feature, Feature.closestTo(space, position)))
            .limit(query.k())
            .toList();
    List<Feature> features = members.stream().map(Site::feature).toList();
    if (members.size() < query.k()) {
      return ScopedAnswer.local(space, features, Scope.EVERYWHERE);
    }
    Scope cell =
        new VoronoiCell(space, sites, members, eligible, space.frameAt(members.get(0).position()))
            .build(null);
    if (cell != null && cell.contains(position)) {
      ScopedAnswer answer = ScopedAnswer.closest(space, features, cell);
      return remember ? memory.remember(answer) : answer;
    }
    // The position is beyond the size cap, or in the margin along an edge.
    Scope piece =
        new VoronoiCell(space, sites, members, eligible, space.frameAt(position)).build(position);
    return ScopedAnswer.closest(
        space,
        features,
        piece != null && piece.contains(position) ? piece : new Scope.Spot(position));
  }

  @Override
  public LayerIndex edited(List<Feature> removed, List<Feature> added) {
    return new PointIndex(
        space,
        sites.edited(
            removed.stream().map(this::siteOf).toList(),
            added.stream().map(feature -> Site.of(space, feature)).toList()),
        memory.after(removed, added));
  }

  private Site siteOf(Feature feature) {
    Bounds near =
        Bounds.around(space.embed(feature.position()), VoronoiCell.NOISE * space.embeddedScale());
    return requireNonNull(sites.find(near, site -> site.feature().id().equals(feature.id())));
  }
}
