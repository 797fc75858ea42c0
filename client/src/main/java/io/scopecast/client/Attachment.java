package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.grid.Cell;
import io.scopecast.core.protocol.CellApi;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.protocol.Subscription;
import io.scopecast.core.space.Position;
import io.scopecast.core.time.Backoff;
import io.scopecast.core.time.Cancellable;
import io.scopecast.core.time.ClockTie;
import io.scopecast.core.time.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a client subscribed to the cell that it is in, through handoffs and interruptions. All its
 * methods and callbacks run under the client's lock.
 */
final class Attachment {
  private enum State {
    /** There is no position yet, or the application has gone offline. */
    IDLE,
    /** A subscription is on its way, and queries wait for its welcome. */
    JOINING,
    /** Reports are arriving, and queries may be sent. */
    ATTACHED,
    /** The subscription broke, and a pause comes before the next. */
    PAUSED
  }

  /** Hears of the changes that pending queries wait for. */
  interface Observer {
    /** Whatever was sent to the cell is abandoned. */
    void onDetached(boolean handingOff);

    boolean wantsScopeNumbers();

    /** The client has attached, or its watermark has moved or been vouched for. */
    void onProgress();
  }

  private final Setup setup;
  private final LockedLoop loop;
  private final Watermark watermark;
  private final Observer observer;
  private final Backoff backoff;
  private final Route route;
  private final KnownCells knownCells = new KnownCells();
  private @Nullable CellApi service;
  private State state = State.IDLE;
  private boolean online = true;
  private @Nullable Position position;
  private @Nullable Position subscribedAt;
  private @Nullable Cell cell;
  private @Nullable ScopecastException lastFailure;
  private Cancellable subscription = Cancellable.NOTHING;
  private Cancellable timer = Cancellable.NOTHING;
  private ClockTie tie = new ClockTie(0, 0);
  private long intervalNanos;
  private long patienceNanos;
  private long joinedAt;

  /** The freshness that the subscription has to keep up, and when a call last tightened it. */
  private Freshness pace;

  private long hurriedAt = EventLoop.NEVER;

  /** How much longer than usual the subscription may be silent, or seem so. */
  private long leewayNanos;

  /** When the subscription last vouched for anything, or else when it was made. */
  private long usefulAt;

  Attachment(Setup setup, LockedLoop loop, Watermark watermark, Observer observer) {
    this.setup = setup;
    this.loop = loop;
    this.watermark = watermark;
    this.observer = observer;
    this.backoff = new Backoff(setup.random());
    this.route = new Route(setup.cells().seeds(), loop.nanoTime());

    this.pace = setup.freshness();
  }

  boolean isAttached() {
    return state == State.ATTACHED;
  }

  /** Whether there is neither a subscription nor one on its way. */
  boolean isDown() {
    return state == State.IDLE || state == State.PAUSED;
  }

  /** Whether the last subscription was refused for its token, which waiting will not mend. */
  boolean isRefused() {
    return lastFailure != null && lastFailure.code() == ScopecastException.Code.UNAUTHENTICATED;
  }

  /** Why the last subscription broke, unless a new one has been made since. */
  @Nullable ScopecastException lastFailure() {
    return lastFailure;
  }

  void moveTo(Position newPosition) {
    position = newPosition;
    if (state == State.IDLE && online) {
      join();
    } else if (state == State.ATTACHED && hasLeftCell()) {
      handOff();
    }
  }

  /** The service of the subscription, to which queries go too. */
  CellApi service() {
    return requireNonNull(service);
  }

  KnownCells knownCells() {
    return knownCells;
  }

  Whereabouts locate(Position somewhere) {
    return new Whereabouts(somewhere, knownCells);
  }

  /** Hands off before the margin is crossed if the client is surely in a cell new to it. */
  boolean handOffIfUnlocated() {
    Position here = requireNonNull(position);
    boolean unlocated =
        knownCells.at(here) == null && !requireNonNull(cell).mayHold(setup.space(), here);
    if (unlocated) {
      handOff();
    }
    return unlocated;
  }

  /** Subscribes anew, and returns true, if reports come too seldom for a call of this freshness. */
  boolean hurryFor(Freshness freshness) {
    boolean tooSeldom = leewayNanos > 0 && freshness.quietNanos() < pace.quietNanos();
    if (tooSeldom) {
      hurry(freshness, 0);
    }
    return tooSeldom;
  }

  /** Whether a stalled service could pass for a quiet one for longer than a call can wait. */
  boolean isSlowToNotice() {
    return isAttached() && leewayNanos > 0 && patienceNanos > setup.timeoutNanos() / 2;
  }

  /** Asks for every report, because a call has waited this long. */
  void doubt(long waitedNanos) {
    if (isSlowToNotice()) {
      hurry(Freshness.STRICT, waitedNanos);
    }
  }

  void setOnline(boolean nowOnline) {
    online = nowOnline;
    if (!online) {
      leave(State.IDLE, false);
    } else if (isDown() && position != null) {
      join();
    }
  }

  /** Gives up the subscription, and makes another after a pause. */
  void restart(ScopecastException cause) {
    if (cause.code() != ScopecastException.Code.ABORTED) {
      route.onFailure(loop.nanoTime());
    }
    leave(State.PAUSED, false);
    lastFailure = cause;
    setup.listener().onDisconnect(cause);
    timer = loop.schedule(backoff.nextNanos(), this::join);
    observer.onProgress();
  }

  private boolean hasLeftCell() {
    return !requireNonNull(cell).keeps(setup.space(), requireNonNull(position));
  }

  private void hurry(Freshness freshness, long silenceNanos) {
    pace = freshness;
    hurriedAt = loop.nanoTime();
    join(silenceNanos);
  }

  private void handOff() {
    leave(State.JOINING, true);
    subscribe(requireNonNull(position), Math.max(0, loop.nanoTime() - usefulAt - leewayNanos));
  }

  private void join() {
    join(0);
  }

  private void join(long silenceNanos) {
    // A client that moved on while it was cut off has handed off too.
    boolean left = cell != null && hasLeftCell();
    leave(State.JOINING, left);
    // While it stays in its cell, the server learns nothing new of where it is.
    subscribe(requireNonNull(cell == null || left ? position : subscribedAt), silenceNanos);
  }

  private void subscribe(Position at, long silenceNanos) {
    // A welcome is due at once, however seldom reports are.
    patienceNanos = usualPatience();
    pace = loop.nanoTime() - hurriedAt < ClockTie.LIFETIME_NANOS ? pace : setup.freshness();
    // Silence before a handoff counts, or a client would wait twice for a stalled service.
    long silentNanos = Math.min(silenceNanos, patienceNanos * 3 / 4);
    subscribedAt = at;
    joinedAt = loop.nanoTime();
    usefulAt = joinedAt - silentNanos;
    Subscription request =
        new Subscription(
            at,
            watermark.version(),
            observer.wantsScopeNumbers(),
            route.followsRedirect(joinedAt),
            pace.quietNanos());
    timer = loop.schedule(patienceNanos - silentNanos, this::supervise);
    subscription =
        loop.<Notice>call(
            sink -> {
              service = setup.cells().at(route.address());
              return service.subscribe(request, sink);
            },
            this::onNotice,
            this::restart);
  }

  private void leave(State next, boolean handingOff) {
    subscription.cancel();
    timer.cancel();
    state = next;
    observer.onDetached(handingOff);
  }

  private void onNotice(Notice notice) {
    if (notice instanceof Notice.Redirect redirect) {
      route.onRedirect(redirect.address());
      join();
      return;
    }
    if (notice instanceof Notice.Welcome welcome) {
      onWelcome(welcome);
    } else if (notice instanceof Notice.Renumbered renumbered) {
      knownCells.add(requireNonNull(cell), renumbered.location());
    } else if (notice instanceof Notice.Report report) {
      watermark.advance(report.invalidation());
      vouch(report);
      backoff.reset();
    }
    // The client may have moved on while it waited for the welcome.
    if (notice instanceof Notice.Welcome && hasLeftCell()) {
      handOff();
    }
    observer.onProgress();
  }

  private void onWelcome(Notice.Welcome welcome) {
    if (cell != null && cell.id() != welcome.cell().id()) {
      setup.listener().onHandoff();
    }
    Version before = watermark.version();
    if (before != null && before.epoch() != welcome.epoch()) {
      knownCells.clear();
    }
    knownCells.add(welcome.cell(), welcome.location());
    route.onWelcome();
    state = State.ATTACHED;
    cell = welcome.cell();
    lastFailure = null;
    tie = new ClockTie(joinedAt, welcome.clockNanos());
    intervalNanos = welcome.intervalNanos();
    leewayNanos = Math.max(0, welcome.quietNanos() - intervalNanos) + pace.spareNanos();
    patienceNanos =
        leewayNanos == 0
            ? usualPatience()
            : Math.max(
                usualPatience(),
                intervalNanos + leewayNanos + Math.max(Freshness.SLACK_NANOS, 2 * intervalNanos));
    watermark.enter(welcome.epoch(), welcome.report().invalidation());
    vouch(welcome.report());
  }

  private long usualPatience() {
    return Math.max(setup.timeoutNanos() / 2, 3 * intervalNanos);
  }

  private void vouch(Notice.Report report) {
    long vouchedAt = Math.min(loop.nanoTime(), tie.earliestLocal(report.vouchedAtNanos()));
    watermark.vouch(vouchedAt);
    usefulAt = Math.max(usefulAt, vouchedAt);
  }

  private void supervise() {
    long now = loop.nanoTime();
    if (now - usefulAt >= patienceNanos) {
      restart(
          new ScopecastException(
              ScopecastException.Code.UNAVAILABLE, "the cell service has sent no fresh report"));
    } else if (now - joinedAt >= ClockTie.lifetimeNanos(pace.spareNanos())) {
      join();
    } else {
      timer = loop.schedule(usefulAt + patienceNanos - now, this::supervise);
    }
  }
}
