package io.scopecast.core.layer;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.index.Bounds;
import io.scopecast.core.index.BoxTree;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers "what is nearest?". */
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
  public ScopedAnswer answer(Query query, Position position) {
    if (!(query instanceof Query.Nearest)) {
      throw mismatch(query);
    }
    ScopedAnswer remembered = memory.find(position);
    return remembered != null ? remembered : nearest(position);
  }

  private ScopedAnswer nearest(Position position) {
    Site site = closest(position);
    if (site == null) {
      return ScopedAnswer.local(space, List.of(), Scope.EVERYWHERE);
    }
    List<Feature> features = List.of(site.feature());
    Scope cell = VoronoiCell.of(space, sites, site, space.frameAt(site.position()), null);
    if (cell != null && cell.contains(position)) {
      return memory.remember(ScopedAnswer.closest(space, features, cell));
    }
    // The position is beyond the size cap, or in the margin along an edge.
    Scope piece = VoronoiCell.of(space, sites, site, space.frameAt(position), position);
    return ScopedAnswer.closest(
        space,
        features,
        piece != null && piece.contains(position) ? piece : new Scope.Spot(position));
  }

  private @Nullable Site closest(Position position) {
    double tolerance = VoronoiCell.NOISE * space.embeddedScale();
    return ClosestSites.find(sites, space.embed(position), 1, site -> true, tolerance).stream()
        .min(
            Comparator.<Site>comparingDouble(site -> space.distance(position, site.position()))
                .thenComparing(site -> site.feature().id()))
        .orElse(null);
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
