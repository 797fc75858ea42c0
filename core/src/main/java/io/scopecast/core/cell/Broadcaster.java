package io.scopecast.core.cell;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.grid.Cell;
import io.scopecast.core.grid.CellGrid;
import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.log.Version;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.protocol.Sink;
import io.scopecast.core.protocol.Subscription;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.space.Position;
import io.scopecast.core.time.EventLoop;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Sends each cell's periodic report to its subscribers. It runs on the service's loop. */
final class Broadcaster {
  /** One client's subscription. */
  static final class Subscriber {
    private final Subscription subscription;
    private final Sink<Notice> sink;
    private final long arrivedAt;
    private long cellId;

    /** The revision of the last report that it was sent. */
    private long revision;

    Subscriber(Subscription subscription, Sink<Notice> sink, long arrivedAt) {
      this.subscription = subscription;
      this.sink = sink;
      this.arrivedAt = arrivedAt;
    }
  }

  /** A cell that has subscribers. No other cell takes up anything. */
  private record ActiveCell(Cell cell, long focus, Set<Subscriber> subscribers) {}

  private final CellGrid grid;
  private final EventLoop loop;
  private final CellSettings settings;
  private final Reporter reporter;
  private final Map<Long, ActiveCell> cells = new LinkedHashMap<>();
  private final Set<Subscriber> waiting = new LinkedHashSet<>();
  private final AtomicInteger subscriberCount = new AtomicInteger();
  private volatile int cellCount;
  private @Nullable KnownLog known;

  /** What the last periodic report said. */
  private long reportedRevision;

  private long reportedVouch = EventLoop.NEVER;

  Broadcaster(CellGrid grid, EventLoop loop, CellSettings settings, Reporter reporter) {
    this.grid = grid;
    this.loop = loop;
    this.settings = settings;
    this.reporter = reporter;
  }

  int subscriberCount() {
    return subscriberCount.get();
  }

  int cellCount() {
    return cellCount;
  }

  void add(Subscriber subscriber) {
    if (subscriberCount.get() >= CellHost.MAX_SUBSCRIBERS) {
      subscriber.sink.fail(
          new ScopecastException(
              ScopecastException.Code.RESOURCE_EXHAUSTED,
              "the cell service is full, with " + CellHost.MAX_SUBSCRIBERS + " subscribers"));
      return;
    }
    subscriberCount.incrementAndGet();
    if (!tryWelcome(subscriber)) {
      waiting.add(subscriber);
    }
  }

  void remove(Subscriber subscriber) {
    ActiveCell cell = cells.get(subscriber.cellId);
    if (waiting.remove(subscriber) || (cell != null && cell.subscribers().remove(subscriber))) {
      subscriberCount.decrementAndGet();
    }
    if (cell != null && cell.subscribers().isEmpty()) {
      cells.remove(subscriber.cellId);
      cellCount = cells.size();
    }
  }

  void onLog(KnownLog next) {
    if (known == null || known.log().lineage().epoch() != next.log().lineage().epoch()) {
      // Subscribing again sorts out who can keep a cache in the new epoch.
      end(
          welcomed(),
          new ScopecastException(ScopecastException.Code.ABORTED, "the epoch has changed"));
      reportedRevision = next.log().head();
    }
    known = next;
    waiting.removeIf(this::tryWelcome);
  }

  /** Sends one report to every subscriber that is keeping up. */
  void broadcast() {
    long now = loop.nanoTime();
    end(
        waiting.stream().filter(s -> now - s.arrivedAt > settings.patienceNanos()).toList(),
        CellHost.dataServerLost());
    // With no news and nothing to vouch for, silence tells clients to look elsewhere.
    if (known == null
        || (known.vouchedAtNanos() == reportedVouch && known.log().head() == reportedRevision)) {
      return;
    }
    LongFunction<Invalidation> periodic = reporter.periodic(known.log(), reportedRevision);
    for (ActiveCell cell : cells.values()) {
      Notice.Report report =
          new Notice.Report(periodic.apply(cell.focus()), known.vouchedAtNanos());
      for (Subscriber subscriber : cell.subscribers()) {
        if (subscriber.sink.isReady()) {
          boolean covered = subscriber.revision >= report.invalidation().from();
          subscriber.sink.send(covered ? report : catchUp(known, subscriber.revision, cell));
          subscriber.revision = known.log().head();
        }
      }
    }
    reportedRevision = known.log().head();
    reportedVouch = known.vouchedAtNanos();
  }

  void endAll(ScopecastException reason) {
    end(welcomed(), reason);
    end(List.copyOf(waiting), reason);
  }

  /**
   * Welcomes a subscriber, unless its version is unknown here and this service may be the one that
   * is behind. Only a log that was current after the subscriber arrived can rule that out.
   */
  private boolean tryWelcome(Subscriber subscriber) {
    if (known == null) {
      return false;
    }
    ChangeLog log = known.log();
    Version since = requireNonNullElse(subscriber.subscription.since(), log.version());
    boolean continues = log.continues(since);
    if (!continues && known.vouchedAtNanos() < subscriber.arrivedAt) {
      return false;
    }
    subscriber.cellId = grid.idAt(subscriber.subscription.position());
    ActiveCell cell = cells.computeIfAbsent(subscriber.cellId, this::activate);
    cellCount = cells.size();
    cell.subscribers().add(subscriber);
    subscriber.revision = log.head();
    subscriber.sink.send(
        new Notice.Welcome(
            cell.cell(),
            log.lineage().epoch(),
            subscriber.arrivedAt,
            settings.reportInterval().toNanos(),
            continues
                ? catchUp(known, since.revision(), cell)
                : new Notice.Report(new Invalidation.Reset(log.head()), known.vouchedAtNanos())));
    return true;
  }

  private Notice.Report catchUp(KnownLog now, long since, ActiveCell cell) {
    return new Notice.Report(
        reporter.between(now.log(), since, now.log().head(), cell.focus()), now.vouchedAtNanos());
  }

  private ActiveCell activate(long id) {
    Cell cell = grid.cell(id);
    Position center = cell.boundary().bounds(grid.space()).center();
    return new ActiveCell(cell, reporter.focus(center), new LinkedHashSet<>());
  }

  private List<Subscriber> welcomed() {
    return cells.values().stream().flatMap(cell -> cell.subscribers().stream()).toList();
  }

  private void end(List<Subscriber> subscribers, ScopecastException reason) {
    for (Subscriber subscriber : subscribers) {
      remove(subscriber);
      subscriber.sink.fail(reason);
    }
  }
}
