package io.scopecast.client.internal.call;

import io.scopecast.client.Watch;
import io.scopecast.client.internal.Dependency;
import io.scopecast.client.internal.LockedLoop;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.link.Attachment;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.List;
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

  private final WatchedQuery.Shared shared;
  private final List<WatchedQuery> open = new ArrayList<>();

  Watches(
      Setup setup, LockedLoop loop, Attachment.Parts parts, Attachment attachment, Asker asker) {
    this.shared = new WatchedQuery.Shared(setup, loop, parts, attachment, asker);
  }

  WatchedQuery add(Query query, StalenessBound freshness, Watch.Listener listener) {
    if (open.stream().filter(watch -> !watch.hasEnded()).count() == MAX_WATCHES) {
      throw new ScopecastException(
          ScopecastException.Code.RESOURCE_EXHAUSTED, MAX_WATCHES + " watches are open");
    }
    WatchedQuery watch = new WatchedQuery(shared, query, freshness, listener);
    watch.refresh();
    open.add(watch);
    review();
    return watch;
  }

  void remove(WatchedQuery watch) {
    watch.end();
    review();
  }

  /** Brings every watch up to date with the client's position and version. */
  void refresh() {
    if (!open.isEmpty()) {
      for (WatchedQuery watch : open) {
        watch.refresh();
        watch.prefetch();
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
    open.forEach(WatchedQuery::end);
  }

  private void review() {
    if (open.removeIf(WatchedQuery::hasEnded)) {
      shared.parts().interests().reconsider();
    }
    StalenessBound tightest = null;
    for (WatchedQuery watch : open) {
      StalenessBound pace = watch.pace();
      tightest = pace == null ? tightest : pace.tighter(tightest);
    }
    shared.parts().demand().onWatches(tightest);
    shared.attachment().review();
  }
}
