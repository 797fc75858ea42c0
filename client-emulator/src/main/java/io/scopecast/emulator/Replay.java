package io.scopecast.emulator;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.wire.FeatureCodec;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Commits recorded changes to the user's features, in order and each when it is due. */
@SuppressWarnings("FutureReturnValueIgnored") // A commit reports its own failure.
final class Replay {
  private final RecordedChanges changes;
  private final List<Feature> originals;
  private final Referee referee;
  private final Scoreboard scoreboard;

  /** Its own, so that a backlog of live edits does not hold the batches up. */
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();

  private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
  private final Set<String> changedIds = new HashSet<>();
  private volatile boolean finished;
  private long startedAt;

  Replay(RecordedChanges changes, List<Feature> originals, Referee referee, Scoreboard scoreboard) {
    this.changes = changes;
    this.originals = originals;
    this.referee = referee;
    this.scoreboard = scoreboard;
  }

  /** Completes when every batch is committed, or one has failed. */
  synchronized CompletableFuture<@Nullable Void> start() {
    startedAt = System.nanoTime();
    schedule(0);
    return ended;
  }

  /** Commits no further batch, and puts the original features back if the changes ask for it. */
  void finish() {
    // Set outside the lock, which a replay that is running late hardly lets go of.
    finished = true;
    synchronized (this) {
      timer.shutdownNow();
      List<Feature> replaced =
          originals.stream().filter(feature -> changedIds.contains(feature.id())).toList();
      changedIds.clear();
      if (changes.restores()) {
        restore(replaced);
      }
    }
  }

  private void schedule(int index) {
    long wait = changes.due(index).toNanos() - (System.nanoTime() - startedAt);
    timer.schedule(() -> commit(index), wait, TimeUnit.NANOSECONDS);
  }

  private synchronized void commit(int index) {
    if (finished) {
      return;
    }
    List<Feature> features = changes.batches().get(index).features();
    // Noted first, since a commit that seems to fail may have landed.
    features.forEach(feature -> changedIds.add(feature.id()));
    try {
      upsert(features);
    } catch (RuntimeException e) {
      // The later batches build on this one.
      scoreboard.onFailure(e);
      ended.complete(null);
      return;
    }
    scoreboard.onEdit();
    if (index + 1 < changes.batches().size()) {
      schedule(index + 1);
    } else {
      ended.complete(null);
    }
  }

  private void restore(List<Feature> features) {
    Iterator<Feature> rest = features.iterator();
    try {
      // Together they may be more than a message can hold.
      while (rest.hasNext()) {
        upsert(FeatureCodec.decodeAll(FeatureCodec.nextChunk(rest)));
      }
    } catch (ScopecastException e) {
      throw new ScopecastException(
          e.code(),
          "layer '%s' may still hold replayed changes: %s"
              .formatted(changes.layer(), e.getMessage()),
          e);
    }
  }

  private void upsert(List<Feature> features) {
    referee.apply(new Edit.Batch(changes.layer(), features, List.of()));
  }
}
