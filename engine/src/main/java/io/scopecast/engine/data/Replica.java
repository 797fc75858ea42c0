package io.scopecast.engine.data;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerExport;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.query.Head;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.layer.Effort;
import io.scopecast.engine.layer.ScopeMemory;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.LayerSet;
import io.scopecast.engine.protocol.LogUpdate;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Holds all layers in memory, in step with a {@link Store}. Queries run on the caller's thread
 * unless they are costly; edits take turns.
 */
public final class Replica implements DataApi, AutoCloseable {
  /**
   * How a replica runs.
   *
   * @param heartbeat how often it confirms that the store holds nothing newer
   * @param retainedRevisions how many commits its log remembers
   * @param scopeBytes the memory for the answers that all its layers remember
   */
  public record Settings(Duration heartbeat, int retainedRevisions, long scopeBytes) {
    public static final Settings DEFAULT = new Settings(Duration.ofMillis(100), 10_000);

    public Settings {
      if (heartbeat.toMillis() < 1 || retainedRevisions < 1) {
        throw new IllegalArgumentException(
            "the heartbeat must be 1 ms or more, and the log must retain a revision or more");
      }
    }

    public Settings(Duration heartbeat, int retainedRevisions) {
      this(heartbeat, retainedRevisions, ScopeMemory.DEFAULT_BYTES);
    }
  }

  /** After this many heartbeats without word from the store, the replica stops answering. */
  private static final int MAX_MISSED_HEARTBEATS = 30;

  /** A query that takes longer on its caller's thread starts again as a costly one. */
  private static final long QUICK_NANOS = 250_000;

  private final CellGrid grid;
  private final CostlyQueries costly;
  private final ScopeMemory memory;
  private final StoreFollower follower;
  private final EventLoop loop;
  private final Settings settings;

  private final Set<LogFeed> feeds = new LinkedHashSet<>();

  private volatile String lastTrouble = "it does not respond";
  private volatile boolean closed;

  /** A replica that runs even costly queries on their callers' threads, as in a simulation. */
  public Replica(CellGrid grid, Store store, EventLoop loop, Settings settings) {
    this(grid, store, loop, settings, Runnable::run);
  }

  /**
   * Opens the store and loads it.
   *
   * @param loop runs the heartbeat, which may block it
   * @param searchers runs the costly queries
   */
  public Replica(
      CellGrid grid, Store store, EventLoop loop, Settings settings, Executor searchers) {
    this.costly = new CostlyQueries(searchers, loop);
    this.grid = grid;

    this.loop = loop;
    this.settings = settings;
    this.memory = new ScopeMemory(settings.scopeBytes());
    this.follower = new StoreFollower(grid, memory, store, loop, settings.retainedRevisions());
    loop.execute(this::heartbeat);
  }

  /**
   * Answers from the latest revision.
   *
   * @throws ScopecastException if the layer is unknown or this replica cannot vouch for its data
   * @throws IllegalArgumentException if the request is malformed
   */
  public QueryReply answer(QueryRequest request) {
    return answer(request, Effort.unlimited());
  }

  private QueryReply answer(QueryRequest request, Effort effort) {
    grid.space().check(request.position());
    Snapshot now = servingAt(request.since());
    long age = loop.nanoTime() - now.vouchedAtNanos();
    if (request.question() instanceof Head) {
      return QueryReply.unchanged(request.position(), now.log().version(), age);
    }
    Catalog.Layer layer = now.catalog().get(request.question().layer());
    List<String> warnings = Warnings.about(request.question(), layer);
    if (request.question() instanceof RangeFetch fetch) {
      ScopedAnswer none =
          ScopedAnswer.local(grid.space(), List.of(), new Scope.Spot(request.position()));
      return new QueryReply(
              layer.info().id(),
              none,
              layer.index().fetch(fetch, effort),
              now.log().version(),
              age,
              null)
          .withWarnings(warnings);
    }
    ScopedAnswer answer =
        ((Query) request.question()).accept(new Search(now.catalog(), layer, request, effort));
    return new QueryReply(layer.info().id(), answer, List.of(), now.log().version(), age, null)
        .withWarnings(warnings);
  }

  /** The latest revision, provided that it is vouched for and is not behind the caller. */
  private Snapshot servingAt(@Nullable Version since) {
    Snapshot now = current();
    Version version = now.log().version();
    if (!isFresh(loop.nanoTime() - now.vouchedAtNanos())) {
      throw unavailable("the data server has lost touch with its store: " + lastTrouble);
    }
    if (since != null && since.epoch() != version.epoch()) {
      throw new ScopecastException(ScopecastException.Code.ABORTED, "the epoch has changed");
    }
    if (since != null && since.revision() > version.revision()) {
      throw unavailable("the data server has not yet reached revision " + since.revision());
    }
    return now;
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    long startedAt = loop.nanoTime();
    QueryReply answer;
    try {
      answer = answer(request, Effort.hurried(() -> loop.nanoTime() - startedAt > QUICK_NANOS));
    } catch (Effort.Stopped e) {
      return costly.submit(effort -> answer(request, effort), reply);
    } catch (RuntimeException e) {
      reply.fail(Failures.of(e));
      return Cancellable.NOTHING;
    }
    reply.send(answer);
    return Cancellable.NOTHING;
  }

  @Override
  public Cancellable locate(int gridTag, int cell, Version since, Sink<LocationReport> reply) {
    LocationReport location;
    try {
      location = locate(gridTag, cell, since);
    } catch (RuntimeException e) {
      reply.fail(Failures.of(e));
      return Cancellable.NOTHING;
    }
    reply.send(location);
    return Cancellable.NOTHING;
  }

  private LocationReport locate(int gridTag, int cell, Version since) {
    if (gridTag != grid.tag() || cell < 0 || cell >= grid.size()) {
      throw new ScopecastException(
          ScopecastException.Code.FAILED_PRECONDITION,
          "the data server's cells are of level %d, and there is no cell %d of level %d among them"
              .formatted(grid.tag(), cell, gridTag));
    }
    return grid.locate(cell).with(servingAt(since).catalog().scopeNumbers(cell));
  }

  @Override
  public Cancellable follow(@Nullable Version since, Sink<LogUpdate> updates) {
    LogFeed feed = new LogFeed(since, updates);
    loop.execute(
        () -> {
          feeds.add(feed);
          feed.pump(current(), loop.nanoTime());
        });
    return () -> loop.execute(() -> feeds.remove(feed));
  }

  /** Commits an edit, and returns once it is durable and queries see it. */
  public EditResult apply(Edit edit) {
    return apply(edit, null, LayerSet.ALL);
  }

  /**
   * As the other {@code apply}. A follower of the layer gives its checkpoint.
   *
   * @param writable the edit is refused if it would change any other layer, such as a shared
   *     distribution
   */
  public EditResult apply(Edit edit, @Nullable Checkpoint checkpoint, LayerSet writable) {
    EditResult result = follower.apply(edit, checkpoint, writable);
    loop.execute(this::pumpFeeds);
    return result;
  }

  /**
   * Commits the deletion of some features whose lifetime is over, and returns whether there were
   * any.
   */
  public boolean expire() {
    boolean deleted = follower.expire();
    if (deleted) {
      loop.execute(this::pumpFeeds);
    }
    return deleted;
  }

  public List<LayerInfo> layers() {
    return current().catalog().infos();
  }

  /** A layer's features in the order of their ids. */
  public LayerExport export(String name) {
    Snapshot now = current();
    Catalog.Layer layer = now.catalog().get(name);
    List<Feature> features =
        layer.index().features().stream().sorted(Comparator.comparing(Feature::id)).toList();
    return new LayerExport(now.log().version(), layer.info(), features, grid.tag());
  }

  /** The features that may meet a box, with neighbours next to one another. */
  public List<Feature> features(String layer, Box box) {
    return current().catalog().get(layer).index().features(box);
  }

  /** The estimated size of the answers that are remembered. */
  public long scopeBytes() {
    return memory.bytes();
  }

  /** The costly queries that are waiting for their turn. */
  public int waitingQueries() {
    return costly.waiting();
  }

  public Version version() {
    return current().log().version();
  }

  /** Whether the store has lately confirmed that this replica is up to date. */
  public boolean isVouching() {
    return isFresh(staleness().toNanos());
  }

  /** How long ago the store last confirmed that. */
  public Duration staleness() {
    return Duration.ofNanos(loop.nanoTime() - current().vouchedAtNanos());
  }

  @Override
  public void close() {
    closed = true;
  }

  private Snapshot current() {
    return follower.current();
  }

  private boolean isFresh(long ageNanos) {
    return ageNanos <= MAX_MISSED_HEARTBEATS * settings.heartbeat().toNanos();
  }

  private void heartbeat() {
    if (closed) {
      return;
    }
    try {
      follower.keepInStep();
    } catch (RuntimeException e) {
      lastTrouble = e.toString();
    } catch (Error e) {
      // The loop logs it. It may pass, as a lack of memory does, so the heartbeat goes on.
      lastTrouble = e.toString();
      throw e;
    } finally {
      loop.schedule(settings.heartbeat().toNanos(), this::heartbeat);
    }
    pumpFeeds();
  }

  private void pumpFeeds() {
    Snapshot now = current();
    feeds.removeIf(feed -> !feed.pump(now, loop.nanoTime()));
  }

  private static ScopecastException unavailable(String message) {
    return new ScopecastException(ScopecastException.Code.UNAVAILABLE, message);
  }
}
