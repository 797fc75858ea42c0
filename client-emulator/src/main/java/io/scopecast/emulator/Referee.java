package io.scopecast.emulator;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerExport;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.BruteForce;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Knows the features of some layers at each recent revision, and so the right answers. It learns of
 * the emulator's edits by making them, and of anyone else's by exporting the layer again.
 */
final class Referee {
  /**
   * Marks the features that the emulator adds, which are the only ones that it deletes. It sorts
   * before letters and digits, so that the emulator's scopes win their cells.
   */
  static final String OWN_ID_PREFIX = "(emulated)";

  private static final int MAX_STATES = 10_000;

  /**
   * A layer's features from some revision up to and including {@code until}. A change to the given
   * ones needs no new state, so a replay of any length pushes none out.
   */
  private record State(FeatureVersions given, List<Feature> own, long until) {
    State through(long revision) {
      return new State(given, own, revision);
    }
  }

  private record Followed(
      LayerInfo layer, CellGrid grid, ConcurrentNavigableMap<Long, State> states) {}

  private final Function<Edit, EditResult> writer;
  private final Function<String, LayerExport> exporter;
  private final Map<String, Followed> layers = new ConcurrentHashMap<>();

  Referee(Function<Edit, EditResult> writer, Function<String, LayerExport> exporter) {
    this.writer = writer;
    this.exporter = exporter;
  }

  /** Starts to follow a layer, or catches up with it. */
  synchronized LayerExport follow(String name) {
    LayerExport export = exporter.apply(name);
    var states =
        layers
            .computeIfAbsent(
                name,
                key ->
                    new Followed(
                        export.layer(),
                        new S2Grid(export.cellLevel()),
                        new ConcurrentSkipListMap<>()))
            .states();
    long changedAt = export.layer().revision();
    long revision = export.version().revision();
    Map.Entry<Long, State> known = states.floorEntry(changedAt);
    if (known != null && changedAt <= known.getValue().until()) {
      states.put(known.getKey(), known.getValue().through(revision));
    } else {
      // Each export holds the whole layer, so earlier ones cannot all be kept.
      if (!states.isEmpty()) {
        states.headMap(states.lastKey()).clear();
      }
      states.put(
          changedAt,
          new State(
              new FeatureVersions(export.features().stream().filter(f -> !isOwn(f)).toList()),
              export.features().stream().filter(Referee::isOwn).toList(),
              revision));
    }
    return export;
  }

  /** Commits an edit in one layer. It may delete only the emulator's own features. */
  synchronized void apply(Edit.Batch edit) {
    EditResult result = writer.apply(edit);
    long revision = result.version().revision();
    if (result.upserted() + result.deleted() == 0) {
      return;
    }
    for (Followed followed : layers.values()) {
      var states = followed.states();
      Map.Entry<Long, State> last = states.lastEntry();
      if (last.getValue().until() != revision - 1) {
        follow(followed.layer().name());
      } else if (followed.layer().name().equals(edit.layer())) {
        State before = last.getValue();
        edit.upserts().stream()
            .filter(feature -> !isOwn(feature))
            .forEach(feature -> before.given().put(revision, feature));
        List<Feature> own = edited(before.own(), edit);
        states.put(
            own.equals(before.own()) ? last.getKey() : revision,
            new State(before.given(), own, revision));
      } else {
        states.put(last.getKey(), last.getValue().through(revision));
      }
      if (states.size() > MAX_STATES) {
        states.pollFirstEntry();
      }
    }
  }

  /** The right answer; empty if another writer came and went before the layer could be seen. */
  Optional<List<Feature>> answer(Query query, Position position, long revision) {
    Followed followed = requireNonNull(layers.get(query.layer()));
    String distribution = followed.layer().distribution();
    return featuresAt(query.layer(), revision)
        .flatMap(
            features ->
                distribution == null
                    ? Optional.of(
                        BruteForce.answer(
                            Space.EARTH, followed.layer().kind(), features, query, position))
                    : featuresAt(distribution, revision)
                        .map(
                            scopes ->
                                BruteForce.value(
                                    followed.grid().tag(), scopes, features, position)));
  }

  private Optional<Iterable<Feature>> featuresAt(String layer, long revision) {
    State state = stateAt(layer, revision);
    return Optional.ofNullable(state != null ? state : catchUp(layer, revision))
        .map(known -> Iterables.concat(known.given().at(revision), known.own()));
  }

  /** Holding the lock also waits out an edit of ours that the client has already seen. */
  private synchronized @Nullable State catchUp(String layer, long revision) {
    if (statesOf(layer).lastEntry().getValue().until() < revision) {
      follow(layer);
    }
    return stateAt(layer, revision);
  }

  private @Nullable State stateAt(String layer, long revision) {
    Map.Entry<Long, State> latest = statesOf(layer).floorEntry(revision);
    return latest != null && revision <= latest.getValue().until() ? latest.getValue() : null;
  }

  private ConcurrentNavigableMap<Long, State> statesOf(String layer) {
    return requireNonNull(layers.get(layer)).states();
  }

  private static List<Feature> edited(List<Feature> own, Edit.Batch edit) {
    Set<String> replaced = new HashSet<>(edit.deletes());
    edit.upserts().forEach(feature -> replaced.add(feature.id()));
    return Stream.concat(
            own.stream().filter(f -> !replaced.contains(f.id())),
            edit.upserts().stream().filter(Referee::isOwn))
        .toList();
  }

  private static boolean isOwn(Feature feature) {
    return feature.id().startsWith(OWN_ID_PREFIX);
  }
}
