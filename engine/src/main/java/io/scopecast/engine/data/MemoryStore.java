package io.scopecast.engine.data;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.Version;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.log.Lineage;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A store that lasts as long as the object does: for files queried in place, and for simulation.
 */
public final class MemoryStore implements Store {
  private final RandomGenerator epochs;
  private final Map<Integer, LayerInfo> layers = new TreeMap<>();
  private final Map<Integer, Map<String, Feature>> features = new HashMap<>();
  private final LongSupplier clock;

  /** The revision that made each layer. */
  private final Map<Integer, Long> created = new HashMap<>();

  private final NavigableMap<Long, List<Commit.Delta>> recent = new TreeMap<>();
  private ChangeLog log;

  /** Its clock stands still, so nothing expires. */
  public MemoryStore(RandomGenerator epochs) {
    this(epochs, () -> 0);
  }

  public MemoryStore(RandomGenerator epochs, LongSupplier nowMillis) {
    this.clock = nowMillis;
    this.epochs = epochs;
    this.log = ChangeLog.startingAt(new Lineage(epochs.nextLong(), List.of()), 0);
  }

  /** A backup: a store with the same contents that goes its own way from here. */
  public synchronized MemoryStore copy() {
    MemoryStore copy = new MemoryStore(epochs, clock);
    copy.created.putAll(created);
    copy.recent.putAll(recent);
    copy.log = copyOfLog();
    copy.layers.putAll(layers);
    features.forEach((id, byId) -> copy.features.put(id, new LinkedHashMap<>(byId)));
    return copy;
  }

  @Override
  public long nowMillis() {
    return clock.getAsLong();
  }

  @Override
  public synchronized Contents open() {
    beginEpoch();
    return new Contents(
        copyOfLog(),
        layers.values().stream()
            .map(layer -> new LayerContents(layer, List.copyOf(featuresOf(layer).values())))
            .toList());
  }

  @Override
  public @Nullable Missed since(Version held) {
    return null;
  }

  /** It serves one replica at a time, so there is nobody to wait for. */
  @Override
  public Turn awaitTurn(Version held, boolean lengthy) {
    return new Turn() {
      @Override
      public void commit(Version base, Commit commit, long floor) {
        append(base, commit, floor);
      }

      @Override
      public void admit(String layer, @Nullable Checkpoint checkpoint) {
        if (checkpoint != null) {
          throw new IllegalArgumentException("a layer in memory cannot be followed");
        }
      }

      @Override
      public @Nullable String changedSince(long revision, int layerId, Set<String> ids) {
        return firstChanged(revision, layerId, ids);
      }

      @Override
      public void close() {
        // Nothing was held.
      }
    };
  }

  private synchronized void append(Version base, Commit commit, long floor) {
    if (!base.equals(log.version())) {
      throw new IllegalStateException("the store has moved on to " + log.version());
    }
    commit.deltas().forEach(this::apply);
    commit
        .deltas()
        .forEach(
            delta ->
                created.compute(
                    delta.layer().id(),
                    (id, at) ->
                        delta.dropped() ? null : requireNonNullElse(at, commit.revision())));
    recent.put(commit.revision(), commit.deltas());
    recent.headMap(floor, true).clear();
    log =
        log.extended(commit.changes(), commit.revision())
            .compacted((int) (commit.revision() - floor));
  }

  private synchronized @Nullable String firstChanged(long revision, int layerId, Set<String> ids) {
    Stream<String> changed =
        (revision < log.floor() || revision < created.getOrDefault(layerId, 0L))
            ? ids.stream()
            : recent.tailMap(revision, false).values().stream()
                .flatMap(List::stream)
                .filter(delta -> delta.layer().id() == layerId)
                .flatMap(
                    delta ->
                        Stream.concat(
                            delta.deletes().stream(), delta.upserts().stream().map(Feature::id)));
    return changed.filter(ids::contains).findFirst().orElse(null);
  }

  private void apply(Commit.Delta delta) {
    LayerInfo layer = delta.layer();
    if (delta.dropped()) {
      layers.remove(layer.id());
      features.remove(layer.id());
    } else {
      layers.put(layer.id(), layer);
      delta.deletes().forEach(featuresOf(layer)::remove);
      delta.upserts().forEach(feature -> featuresOf(layer).put(feature.id(), feature));
    }
  }

  @Override
  public synchronized Version head(Version held) {
    if (held.epoch() == log.lineage().epoch() && held.revision() > log.head()) {
      beginEpoch();
    }
    return log.version();
  }

  private Map<String, Feature> featuresOf(LayerInfo layer) {
    return features.computeIfAbsent(layer.id(), id -> new LinkedHashMap<>());
  }

  private void beginEpoch() {
    log = log.in(log.lineage().succeededBy(epochs.nextLong(), log.head()));
  }

  private ChangeLog copyOfLog() {
    return ChangeLog.startingAt(log.lineage(), log.floor())
        .extended(log.between(log.floor(), log.head()), log.head());
  }
}
