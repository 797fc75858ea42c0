package io.scopecast.engine.data;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.log.ChangeLog;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * Keeps one replica's layers in step with its store, through its own writes and those of others.
 */
final class StoreFollower {
  /** An edit of more features than this may take seconds to work out. */
  private static final int LENGTHY_FEATURES = 2_000;

  private final CellGrid grid;
  private final Store store;
  private final EventLoop clock;
  private final int retainedRevisions;
  private final ReentrantLock editing = new ReentrantLock();
  private final AtomicReference<Snapshot> snapshot;
  private CatalogEditor editor;

  /** Set while the editor moves on. If a failure leaves it set, the store is read anew. */
  private boolean editorIsTorn;

  StoreFollower(CellGrid grid, Store store, EventLoop clock, int retainedRevisions) {
    this.grid = grid;
    this.store = store;
    this.clock = clock;
    this.retainedRevisions = retainedRevisions;
    Store.Contents contents = store.open();
    this.editor = new CatalogEditor(grid, contents.layers());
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

  EditResult apply(Edit edit) {
    editing.lock();
    try (Store.Turn turn =
        reaching(() -> store.awaitTurn(current().log().version(), isLengthy(edit)))) {
      ChangeLog log = reaching(this::catchUp).log();
      long started = clock.nanoTime();
      Draft draft = editor.draft(edit, log.head() + 1);
      Commit commit = draft.commit();
      if (commit.deltas().isEmpty()) {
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
    } finally {
      editing.unlock();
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
      editor = new CatalogEditor(grid, contents.layers());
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

  private static boolean isLengthy(Edit edit) {
    return edit instanceof Edit.Batch batch
        ? batch.upserts().size() + batch.deletes().size() > LENGTHY_FEATURES
            || batch.upserts().stream()
                .anyMatch(
                    feature -> feature.shape() instanceof Area || feature.shape() instanceof Line)
        : edit instanceof Edit.Import;
  }

  private static <T> T reaching(Supplier<T> call) {
    try {
      return call.get();
    } catch (RuntimeException e) {
      throw unavailable("the store cannot be reached", e);
    }
  }

  private static ScopecastException unavailable(String what, RuntimeException cause) {
    return new ScopecastException(
        ScopecastException.Code.UNAVAILABLE, what + ": " + cause.getMessage(), cause);
  }
}
