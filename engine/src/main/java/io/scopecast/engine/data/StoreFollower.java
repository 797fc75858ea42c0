package io.scopecast.engine.data;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.FeatureRules;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.layer.ScopeMemory;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.protocol.LayerSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one replica's layers in step with its store, through its own writes and those of others.
 */
final class StoreFollower {
  /** An edit of more features than this may take seconds to work out. */
  private static final int LENGTHY_FEATURES = 2_000;

  private final CellGrid grid;
  private final ScopeMemory memory;
  private final Store store;
  private final EventLoop clock;
  private final int retainedRevisions;
  private final ReentrantLock editing = new ReentrantLock();
  private final AtomicReference<Snapshot> snapshot;
  private volatile CatalogEditor editor;

  /** Set while the editor moves on. If a failure leaves it set, the store is read anew. */
  private boolean editorIsTorn;

  StoreFollower(
      CellGrid grid, ScopeMemory memory, Store store, EventLoop clock, int retainedRevisions) {
    this.grid = grid;
    this.memory = memory;
    this.store = store;
    this.clock = clock;
    this.retainedRevisions = retainedRevisions;
    Store.Contents contents = store.open();
    this.editor = new CatalogEditor(grid, memory, contents.layers());
    this.snapshot =
        new AtomicReference<>(new Snapshot(editor.catalog(), contents.log(), EventLoop.NEVER));
    keepInStep();
  }

  Snapshot current() {
    return requireNonNull(snapshot.get());
  }

  /** Vouches for the layers if the store has nothing newer, and otherwise catches up. */
  void keepInStep() {
    // A writer catches up by itself, and meanwhile the store may rightly be one commit ahead.
    if (!vouch() && editing.tryLock()) {
      try {
        catchUp();
      } finally {
        editing.unlock();
      }
    }
  }

  EditResult apply(Edit edit, @Nullable Checkpoint checkpoint, LayerSet writable) {
    writable.require("write", edit.layer());
    FeatureRules.checkLayerName(edit.layer());
    return inTurn(
        isLengthy(edit),
        turn -> {
          reaching(
              () -> {
                turn.admit(edit.layer(), checkpoint);
                return true;
              });
          if (edit instanceof Edit.Batch batch && batch.unchangedSince() != null) {
            checkUnchanged(turn, batch, batch.unchangedSince());
          }
          return commit(turn, edit, writable);
        });
  }

  /**
   * Deletes some of the features that are due, and returns whether there were any. Each replica
   * tries, and the first to get its turn finds them.
   */
  boolean expire() {
    long next = editor.expiries().next();
    return next != Features.NO_EXPIRY
        && next <= reaching(store::nowMillis)
        && inTurn(
            false,
            turn -> {
              Edit due = editor.expiries().due(reaching(store::nowMillis), LENGTHY_FEATURES);
              return due != null && commit(turn, due, LayerSet.ALL).deleted() > 0;
            });
  }

  private <T> T inTurn(boolean lengthy, Function<Store.Turn, T> work) {
    editing.lock();
    try (Store.Turn turn = reaching(() -> store.awaitTurn(current().log().version(), lengthy))) {
      reaching(this::catchUp);
      return work.apply(turn);
    } finally {
      editing.unlock();
    }
  }

  private EditResult commit(Store.Turn turn, Edit edit, LayerSet writable) {
    ChangeLog log = current().log();
    long started = clock.nanoTime();
    Draft draft = editor.draft(edit, log.head() + 1, writable, () -> reaching(store::nowMillis));
    Commit commit = draft.commit();
    if (commit.deltas().isEmpty()) {
      reaching(
          () -> {
            turn.pass();
            return true;
          });
      return draft.result(edit.layer(), log.version());
    }
    ChangeLog next =
        log.extended(editor.describe(commit), commit.revision()).compacted(retainedRevisions);
    try {
      turn.commit(log.version(), commit, next.floor());
    } catch (RuntimeException e) {
      throw unavailable("the store did not confirm the write", e);
    }
    editorIsTorn = true;
    publish(draft.catalog(), next, started);
    editor.accept(draft);
    editorIsTorn = false;
    return draft.result(edit.layer(), next.version());
  }

  private void checkUnchanged(Store.Turn turn, Edit.Batch batch, long since) {
    LayerInfo layer = editor.catalog().get(batch.layer()).info();
    if (since > current().log().head()) {
      throw new IllegalArgumentException(
          "there is no revision " + since + " yet; the latest is " + current().log().head());
    }
    Set<String> ids = new LinkedHashSet<>(batch.deletes());
    batch.upserts().forEach(feature -> ids.add(feature.id()));
    batch.patches().forEach(patch -> ids.add(patch.changes().id()));
    ids.forEach(FeatureRules::checkId);
    Optional<String> changed =
        layer.revision() <= since
            ? Optional.empty()
            : reaching(() -> Optional.ofNullable(turn.changedSince(since, layer.id(), ids)));
    if (changed.isPresent()) {
      throw new ScopecastException(
          ScopecastException.Code.FAILED_PRECONDITION,
          "feature '%s' %s changed since revision %d, so nothing was written; read it again"
              .formatted(
                  changed.get(), since < current().log().floor() ? "may have" : "has", since));
    }
  }

  /** Asks the store for its head, and returns whether this replica has reached it. */
  private boolean vouch() {
    long asked = clock.nanoTime();
    Version head = store.head(current().log().version());
    Snapshot now = snapshot.updateAndGet(s -> s.hasReached(head) ? s.vouchedAt(asked) : s);
    return now.hasReached(head);
  }

  private Snapshot catchUp() {
    if (vouch() && !editorIsTorn) {
      return current();
    }
    long asked = clock.nanoTime();
    ChangeLog log = current().log();
    Store.Missed missed = editorIsTorn ? null : store.since(log.version());
    editorIsTorn |= missed != null;
    if (missed == null) {
      Store.Contents contents = store.open();
      editor = new CatalogEditor(grid, memory, contents.layers());
      snapshot.set(new Snapshot(editor.catalog(), contents.log(), asked));
    } else {
      Commit commit = missed.commit();
      // Of several commits the store gives only the outcome, and clients may have seen any of them.
      List<Change> changes =
          commit.revision() == log.head() + 1 ? editor.describe(commit) : commit.changes();
      editor.replay(missed);
      publish(
          editor.catalog(),
          log.in(missed.lineage())
              .extended(changes, commit.revision())
              .compacted(retainedRevisions),
          asked);
    }
    editorIsTorn = false;
    return current();
  }

  private void publish(Catalog catalog, ChangeLog log, long vouchedAt) {
    snapshot.updateAndGet(
        old -> new Snapshot(catalog, log, old.vouchedAtNanos()).vouchedAt(vouchedAt));
  }

  private boolean isLengthy(Edit edit) {
    if (!(edit instanceof Edit.Batch batch)) {
      return edit instanceof Edit.Import;
    }
    Catalog.Layer layer = current().catalog().find(edit.layer());
    return batch.upserts().size() + batch.deletes().size() + batch.patches().size()
            > LENGTHY_FEATURES
        || (!batch.patches().isEmpty() && layer != null && layer.info().kind() != LayerKind.POINTS)
        || batch.upserts().stream()
            .anyMatch(
                feature -> feature.shape() instanceof Area || feature.shape() instanceof Line);
  }

  private static <T> T reaching(Supplier<T> call) {
    try {
      return call.get();
    } catch (ScopecastException refusal) {
      throw refusal;
    } catch (RuntimeException e) {
      throw unavailable("the store cannot be reached", e);
    }
  }

  private static ScopecastException unavailable(String what, RuntimeException cause) {
    return new ScopecastException(
        ScopecastException.Code.UNAVAILABLE, what + ": " + cause.getMessage(), cause);
  }
}
