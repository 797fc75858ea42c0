package io.scopecast.client.internal.call;

import io.scopecast.client.internal.Dependency;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A client's watches, and what they need of its subscription. Guarded by the client's lock. */
final class Watches {
  private static final int MAX_WATCHES = 256;

  /** Starts on a query, as {@link Resolver#start} does. */
  interface Asker {
    PendingQuery start(
        Query query, StalenessBound freshness, Purpose purpose, @Nullable Position at);
  }

  private final Watcher.Shared shared;
  private final List<Watcher> open = new ArrayList<>();

  Watches(Watcher.Shared shared) {
    this.shared = shared;
  }

  <W extends Watcher> W add(Function<Watcher.Shared, W> maker) {
    if (open.stream().filter(watch -> !watch.hasEnded()).count() == MAX_WATCHES) {
      throw new ScopecastException(
          ScopecastException.Code.RESOURCE_EXHAUSTED, MAX_WATCHES + " watches are open");
    }
    W watch = maker.apply(shared);
    watch.whenClosed(this::review);
    if (shared.parts().motion().isPlaced()) {
      watch.onMove();
    }
    watch.refresh();
    open.add(watch);
    review();
    return watch;
  }

  void onMove() {
    for (Watcher watch : open) {
      watch.onMove();
    }
    refresh();
  }

  /** Brings every watch up to date with the client's position and version. */
  void refresh() {
    if (!open.isEmpty()) {
      for (Watcher watch : open) {
        watch.refresh();
      }
      review();
    }
  }

  Stream<Dependency> dependencies() {
    return open.stream().flatMap(watch -> Stream.ofNullable(watch.dependency()));
  }

  void fail(ScopecastException failure) {
    open.forEach(watch -> watch.fail(failure));
  }

  void close() {
    open.forEach(Watcher::end);
  }

  private void review() {
    if (open.removeIf(Watcher::hasEnded)) {
      shared.parts().interests().reconsider();
    }
    StalenessBound tightest = null;
    for (Watcher watch : open) {
      StalenessBound pace = watch.pace();
      tightest = pace == null ? tightest : pace.tighter(tightest);
    }
    shared.parts().demand().onWatches(tightest);
    shared.attachment().review();
  }
}
