package io.scopecast.client.internal.link;

import io.scopecast.client.internal.LockedLoop;
import io.scopecast.client.internal.Setup;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.time.Backoff;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.wire.SuppliedTokens;
import org.jspecify.annotations.Nullable;

/**
 * The way to a cell service: which one it is, and whether it may be used now. After a failure it
 * pauses, and turns to another. Its methods and callbacks run under the client's lock.
 */
public final class Link {
  private enum State {
    READY,
    /** A call has failed, and a pause comes before the next. */
    PAUSED,
    /** The application has gone offline. */
    OFFLINE
  }

  /** Hears when the link may be used, and when not. */
  public interface Observer {
    /** Whatever was sent is abandoned. */
    void onDown();

    /** The link is up again, or has a new failure. */
    void onChange();
  }

  private final Setup setup;
  private final LockedLoop loop;
  private final Observer observer;
  private final Backoff backoff;
  private final Route route;

  private State state = State.READY;
  private @Nullable ScopecastException lastFailure;
  private Cancellable pause = Cancellable.NOTHING;

  public Link(Setup setup, LockedLoop loop, Observer observer) {
    this.setup = setup;
    this.loop = loop;
    this.observer = observer;
    this.backoff = new Backoff(setup.random()::nextLong);
    this.route = new Route(setup.cells().seeds(), loop.nanoTime());
  }

  public boolean isUp() {
    return state == State.READY;
  }

  /** Why the link last failed, unless a service has been heard since. */
  public @Nullable ScopecastException lastFailure() {
    return lastFailure;
  }

  Route route() {
    return route;
  }

  public CellApi service() {
    return setup.cells().at(route.address());
  }

  public void setOnline(boolean online) {
    pause.cancel();
    state = online ? State.READY : State.OFFLINE;
    if (!online) {
      observer.onDown();
    }
  }

  /**
   * Notes that the service has responded.
   *
   * @param lasting whether that shows it to be healthy, which a welcome alone does not
   */
  void onHeard(boolean lasting) {
    lastFailure = null;
    if (lasting) {
      backoff.reset();
    }
  }

  /** The connection may have died without a word, as it does when a router forgets it. */
  void onSilence(ScopecastException cause) {
    String address = route.address();
    onFailure(cause);
    setup.cells().abandon(address);
  }

  public void onFailure(ScopecastException cause) {
    boolean isRenewal = SuppliedTokens.isRenewing(cause);
    if (isRenewal) {
      backoff.reset();
    } else if (cause.code() != ScopecastException.Code.ABORTED) {
      route.onFailure(loop.nanoTime());
    } else if (lastFailure == null || lastFailure.code() != cause.code()) {
      // The news of an epoch often ends an outage, whose long pauses need not go on.
      backoff.reset();
    }
    pause.cancel();
    state = State.PAUSED;
    observer.onDown();
    lastFailure = cause;
    if (!isRenewal) {
      setup.listener().onDisconnect(cause);
    }
    pause =
        loop.schedule(
            backoff.nextNanos(),
            () -> {
              state = State.READY;
              observer.onChange();
            });
    observer.onChange();
  }
}
