package io.scopecast.engine.cell;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.LayerSet;
import io.scopecast.engine.protocol.MessageSizes;
import io.scopecast.engine.protocol.UnknownLayer;
import io.scopecast.engine.schedule.Downlinks;
import java.time.Duration;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Hosts any number of cells. Any thread may call it. */
public final class CellHost implements CellApi, AutoCloseable {
  public static final int MAX_SUBSCRIBERS = 200_000;

  private final CellGrid grid;
  private final EventLoop loop;
  private final EventLoop logLoop;
  private final CellSettings settings;
  private final ViewsInUse views;
  private final LogFollower follower;
  private final Broadcaster broadcaster;
  private final @Nullable RepeatedAnswers repeated;
  private final QueryRelay relay;
  private final Downlinks downlinks;
  private Cancellable nextTick = Cancellable.NOTHING;

  /** A host that does all its work on one loop, as in a simulation. */
  public CellHost(
      CellGrid grid,
      DataApi dataServer,
      EventLoop loop,
      CellSettings settings,
      MessageSizes sizes,
      RandomGenerator random) {
    this(grid, dataServer, loop, loop, settings, sizes, random);
  }

  /**
   * Starts to follow {@code dataServer}, which need not be up yet.
   *
   * @param loop sends the reports
   * @param logLoop takes in the commits, and must have the same clock
   * @param random for use on both loops
   */
  public CellHost(
      CellGrid grid,
      DataApi dataServer,
      EventLoop loop,
      EventLoop logLoop,
      CellSettings settings,
      MessageSizes sizes,
      RandomGenerator random) {
    this.grid = grid;
    this.loop = loop;
    this.logLoop = logLoop;
    this.settings = settings;
    this.views = new ViewsInUse(loop);
    this.follower =
        new LogFollower(
            dataServer, logLoop, settings, random, views, () -> loop.execute(this::onLog));
    this.repeated =
        settings.scopeBytes() == 0
            ? null
            : new RepeatedAnswers(
                dataServer, grid.space(), loop, follower::known, settings.scopeBytes());
    this.relay =
        new QueryRelay(
            repeated == null ? dataServer : repeated,
            loop,
            follower,
            views,
            grid.space(),
            settings);
    this.downlinks = new Downlinks(grid, loop, settings.downlink(), sizes, random);
    this.broadcaster = new Broadcaster(grid, dataServer, loop, settings, downlinks, views);
    logLoop.execute(follower::start);
    loop.execute(this::tick);
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    return downlinks.query(relay, request, reply);
  }

  @Override
  public Cancellable subscribe(Subscription subscription, Sink<Notice> notices) {
    return subscribe(subscription, LayerSet.ALL, notices);
  }

  /** This host for a caller that may query only some layers, and is told nothing of the others. */
  public CellApi limitedTo(LayerSet readable) {
    if (readable.isAll()) {
      return this;
    }
    QueryApi answers = (request, reply) -> relay.query(request, readable, reply);
    return new CellApi() {
      @Override
      public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
        readable.require("query", request.question().layer());
        return downlinks.query(
            answers,
            request,
            Sink.of(reply::send, failure -> reply.fail(UnknownLayer.withoutOthers(failure))));
      }

      @Override
      public Cancellable subscribe(Subscription subscription, Sink<Notice> notices) {
        return CellHost.this.subscribe(subscription, readable, notices);
      }
    };
  }

  private Cancellable subscribe(
      Subscription subscription, LayerSet readable, Sink<Notice> notices) {
    grid.space().check(subscription.position());
    int cell = grid.cellAt(subscription.position());
    String owner = settings.sharding().otherOwner(grid.locate(cell).group());
    if (owner != null && subscription.followsRedirect()) {
      notices.send(new Notice.Redirect(owner));
      notices.fail(
          new ScopecastException(
              ScopecastException.Code.FAILED_PRECONDITION, "the cell is served at " + owner));
      return Cancellable.NOTHING;
    }
    Subscriber subscriber =
        new Subscriber(
            subscription,
            readable,
            notices,
            cell,
            loop.nanoTime(),
            settings.quietNanos(subscription.quietNanos()));
    loop.execute(() -> broadcaster.add(subscriber));
    return () -> loop.execute(() -> broadcaster.remove(subscriber));
  }

  public int subscribers() {
    return broadcaster.subscriberCount();
  }

  /** How many reports were left out because a subscriber was not reading. */
  public long skippedReports() {
    return broadcaster.skippedReports();
  }

  /** How many queries were given an answer that the service remembered. */
  public long repeatedAnswers() {
    return repeated == null ? 0 : repeated.repeats();
  }

  public Downlinks downlinks() {
    return downlinks;
  }

  /** The number of cells that have subscribers. */
  public int activeCells() {
    return broadcaster.cellCount();
  }

  /** The number of views for which commits are judged. */
  public int views() {
    return views.size();
  }

  /** The revision up to which the log has been followed. */
  public long revision() {
    KnownLog known = follower.known();
    return known == null ? 0 : known.log().head();
  }

  /** How long ago the log was last known to be complete; empty if it never was. */
  public Optional<Duration> staleness() {
    KnownLog known = follower.known();
    return known == null || known.vouchedAtNanos() == EventLoop.NEVER
        ? Optional.empty()
        : Optional.of(Duration.ofNanos(loop.nanoTime() - known.vouchedAtNanos()));
  }

  /** Whether the data server has lately confirmed that the log here is complete. */
  public boolean isVouching() {
    return staleness().filter(age -> age.toNanos() <= settings.patienceNanos()).isPresent();
  }

  /** What keeps the log from being followed, if that is known. */
  public Optional<String> trouble() {
    return Optional.ofNullable(follower.lastFailure()).map(ScopecastException::getMessage);
  }

  /** Ends all subscriptions and refuses new ones, so that clients turn elsewhere. Queries go on. */
  public void drain() {
    loop.execute(
        () ->
            broadcaster.close(
                new ScopecastException(
                    ScopecastException.Code.UNAVAILABLE, "the cell service is shutting down")));
  }

  @Override
  public void close() {
    drain();
    loop.execute(() -> nextTick.cancel());
    logLoop.execute(follower::stop);
  }

  static ScopecastException dataServerLost() {
    return new ScopecastException(
        ScopecastException.Code.UNAVAILABLE, "the cell service has lost its data server");
  }

  private void onLog() {
    broadcaster.onLog(requireNonNull(follower.known()));
    relay.release();
  }

  private void tick() {
    nextTick = loop.schedule(settings.reportInterval().toNanos(), this::tick);
    logLoop.execute(follower::supervise);
    broadcaster.broadcast();
    relay.release();
    if (repeated != null) {
      repeated.supervise();
    }
  }
}
