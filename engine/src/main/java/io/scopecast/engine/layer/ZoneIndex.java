package io.scopecast.engine.layer;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.locationtech.jts.geom.Envelope;

/** Answers "which zones am I in?" and "which zone is nearest?". */
record ZoneIndex(Space space, BoxTree<Zone> zones, FaceCache cache) implements LayerIndex {
  @Override
  public LayerKind kind() {
    return LayerKind.ZONES;
  }

  @Override
  public List<Feature> features() {
    return zones.items().stream().map(Zone::feature).toList();
  }

  @Override
  public List<Feature> features(Box box) {
    return zones.overlapping(Bounds.of(box)).stream()
        .filter(zone -> Zone.boxesOf(space, zone.feature()).stream().anyMatch(box::intersects))
        .map(Zone::feature)
        .toList();
  }

  @Override
  public ScopedAnswer answer(Query query, Position position, Effort effort) {
    ScopedAnswer remembered = query instanceof Query.Zones ? cache.find(position) : null;
    if (remembered == null) {
      // One zone may have a million vertices.
      effort.beginLongStep();
    }
    if (query instanceof Query.Nearest nearest) {
      return new ZoneNeighbours(space, zones, effort.testing(query.filter()))
          .nearest(nearest, position);
    }
    if (query instanceof Query.Vicinity vicinity) {
      return new Vicinities(
              space, new ZoneNeighbours(space, zones, effort.testing(query.filter())), vicinity)
          .around(position);
    }
    if (!(query instanceof Query.Zones)) {
      throw mismatch(query);
    }
    ScopedAnswer all = remembered != null ? remembered : cache.remember(locate(position));
    return query.filter().equals(Filter.any())
        ? all
        : all.withFeatures(all.features().stream().filter(effort.testing(query.filter())).toList());
  }

  private ScopedAnswer locate(Position position) {
    SortedMap<String, Zone> containing = new TreeMap<>();
    for (Box alias : space.geometry().aliases(position)) {
      for (Zone zone : zones.overlapping(Bounds.of(alias))) {
        if (zone.region().covers(position)) {
          containing.put(zone.feature().id(), zone);
        }
      }
    }
    Scope scope =
        zones.size() == 0
            ? Scope.EVERYWHERE
            : ZoneFace.of(space, zones, position, sharedBox(containing.values(), position));
    if (scope == null) {
      double clearance = new ZoneNeighbours(space, zones, zone -> true).clearance(position);
      scope = SafeCircles.scope(space, position, clearance);
    }
    List<Feature> features =
        containing.values().stream().map(zone -> zone.feature().withShape(null)).toList();
    return ScopedAnswer.local(space, features, scope);
  }

  /** The box common to the zones' parts around the position, which its face cannot leave. */
  private Envelope sharedBox(Collection<Zone> containing, Position position) {
    Envelope shared = space.extent().envelope();
    for (Zone zone : containing) {
      Envelope parts = new Envelope();
      Zone.boxesOf(space, zone.feature()).stream()
          .filter(box -> box.contains(position))
          .forEach(box -> parts.expandToInclude(box.envelope()));
      shared = shared.intersection(parts);
    }
    return shared;
  }

  @Override
  public LayerIndex edited(List<Feature> removed, List<Feature> added) {
    return new ZoneIndex(
        space,
        zones.edited(
            removed.stream().map(this::zoneOf).toList(),
            added.stream().map(feature -> Zone.of(space, feature)).toList()),
        cache.after(removed, added));
  }

  @Override
  public void forgetAnswers() {
    cache.forgetAll();
  }

  private Zone zoneOf(Feature feature) {
    Bounds bounds = Zone.boundsOf(space, feature);
    return requireNonNull(zones.find(bounds, zone -> zone.feature().id().equals(feature.id())));
  }
}
