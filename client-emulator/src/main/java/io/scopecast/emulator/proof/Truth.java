package io.scopecast.emulator.proof;

import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.testkit.BruteForce;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the data really was, and when. It applies edits to plain maps by itself, so it shares no
 * code with the replica that it judges.
 */
final class Truth {
  /**
   * The data after one commit. States are compared by identity: after a restore, two of them have
   * the same revision.
   */
  static final class State {
    final @Nullable State parent;
    final long revision;
    final Map<String, Map<String, Feature>> layers;
    final Map<String, Integer> layerIds;

    State(
        @Nullable State parent,
        Map<String, Map<String, Feature>> layers,
        Map<String, Integer> layerIds) {
      this.parent = parent;
      this.revision = parent == null ? 0 : parent.revision + 1;
      this.layers = layers;
      this.layerIds = layerIds;
    }

    Collection<Feature> features(String layer) {
      return layers.getOrDefault(layer, Map.of()).values();
    }

    /** Infinite if there is no such zone. */
    double signedDistanceToZone(String id, Position position) {
      Feature zone = layers.getOrDefault(Writes.ZONES, Map.of()).get(id);
      return zone == null
          ? Double.POSITIVE_INFINITY
          : BruteForce.signedDistance(Space.EARTH, zone, position);
    }

    /** This state or an ancestor; null if the revision lies ahead. */
    @Nullable State at(long wanted) {
      State state = this;
      while (state != null && state.revision > wanted) {
        state = state.parent;
      }
      return wanted > revision ? null : state;
    }

    boolean descendsFrom(State other) {
      return other.equals(at(other.revision));
    }
  }

  private record Reign(State state, long from) {}

  private final CellGrid grid;
  private final Map<Long, State> lastOfEpoch = new HashMap<>();
  private final List<Reign> reigns = new ArrayList<>();
  private State head = new State(null, Map.of(), Map.of());

  Truth(CellGrid grid) {
    this.grid = grid;
    reigns.add(new Reign(head, EventLoop.NEVER));
  }

  CellGrid grid() {
    return grid;
  }

  State head() {
    return head;
  }

  void onOpen(long epoch) {
    lastOfEpoch.put(epoch, head);
  }

  void onCommit(Edit edit, long epoch, Collection<LayerInfo> touched, long now) {
    Map<String, Integer> ids = new HashMap<>(head.layerIds);
    touched.forEach(layer -> ids.put(layer.name(), layer.id()));
    onRestore(new State(head, applied(edit), ids), now);
    lastOfEpoch.put(epoch, head);
  }

  void onRestore(State state, long now) {
    head = state;
    reigns.add(new Reign(state, now));
  }

  /** Null if there never was such a version. */
  @Nullable State stateOf(Version version) {
    State last = lastOfEpoch.get(version.epoch());
    return last == null ? null : last.at(version.revision());
  }

  /** Whether the state was the latest at some moment from {@code from} to {@code to}. */
  boolean wasLatest(State state, long from, long to) {
    for (int i = 0; i < reigns.size() && reigns.get(i).from() <= to; i++) {
      if (reigns.get(i).state().equals(state)
          && (i + 1 == reigns.size() || reigns.get(i + 1).from() >= from)) {
        return true;
      }
    }
    return false;
  }

  List<Feature> answer(State state, Query query, Position position) {
    Collection<Feature> features = state.features(query.layer());
    return query instanceof Query.CellValue
        ? BruteForce.value(grid.tag(), state.features(Writes.AREAS), features, position)
        : BruteForce.answer(
            grid.space(),
            query.layer().equals(Writes.ZONES) ? LayerKind.ZONES : LayerKind.POINTS,
            features,
            query,
            position);
  }

  private Map<String, Map<String, Feature>> applied(Edit edit) {
    Map<String, Map<String, Feature>> layers = new TreeMap<>(head.layers);
    if (edit instanceof Edit.Batch batch) {
      Map<String, Feature> features = new TreeMap<>(layers.get(edit.layer()));
      batch.deletes().forEach(features::remove);
      features.putAll(byId(batch.upserts().stream()));
      layers.put(edit.layer(), features);
    } else if (edit instanceof Edit.Import all && all.kind() == LayerKind.VALUES) {
      layers.put(edit.layer(), byId(all.features().stream().map(value -> value.withShape(null))));
      layers.put(
          Writes.AREAS,
          byId(all.features().stream().map(v -> new Feature(v.id(), v.shape(), Map.of()))));
    } else if (edit instanceof Edit.Import all) {
      layers.put(edit.layer(), byId(all.features().stream()));
    } else {
      layers.remove(edit.layer());
    }
    return layers;
  }

  static Map<String, Feature> byId(Stream<Feature> features) {
    return new TreeMap<>(features.collect(Collectors.toMap(Feature::id, feature -> feature)));
  }
}
