package io.scopecast.emulator.study;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.Answer;
import io.scopecast.client.Scopecast;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.cell.Sharding;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.MessageSizes;
import io.scopecast.engine.report.ReportScheme;
import io.scopecast.engine.schedule.DownlinkSettings;
import io.scopecast.engine.schedule.Scheduler;
import io.scopecast.testkit.BorrowedRandom;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A replica and a cell host in virtual time, and the uplink over which clients reach them. */
final class World implements CellApi {
  /** No query times out: the papers' clients wait however long it takes. */
  private static final Duration PATIENCE = Duration.ofDays(30);

  /** For the studies of read-only data, in which reports have nothing to say. */
  static final Duration RARELY = Duration.ofHours(1);

  final VirtualLoop loop = new VirtualLoop();
  final Replica replica;
  private final CellGrid grid;
  private final SplittableRandom random;
  private final Map<Integer, long[]> uplinkFreeAt = new HashMap<>();
  private @Nullable CellHost host;
  private long uplinkNanos;

  World(CellGrid grid, Duration heartbeat, long seed) {
    this.grid = grid;
    this.random = new SplittableRandom(~seed);
    this.replica =
        new Replica(grid, new MemoryStore(random), loop, new Replica.Settings(heartbeat, 10_000));
  }

  static CellSettings cells(Duration reportInterval, DownlinkSettings downlink) {
    return new CellSettings(
        ReportScheme.AAW, reportInterval, 2_048, 10_000, downlink, Sharding.NONE, 0);
  }

  static DownlinkSettings firstComeFirstServed(double bytesPerSecond) {
    return new DownlinkSettings(
        bytesPerSecond, Integer.MAX_VALUE, Scheduler.NAIVE, 0, Duration.ZERO);
  }

  /** Starts the cells. Each has an uplink that carries one request in {@code uplinkSeconds}. */
  void start(DataApi server, CellSettings settings, MessageSizes sizes, double uplinkSeconds) {
    host = new CellHost(grid, server, loop, settings, sizes, random);
    uplinkNanos = nanos(uplinkSeconds);
    loop.advance(Duration.ZERO);
  }

  Scopecast client(Scopecast.Builder builder) {
    return builder
        .broadcast()
        .timeout(PATIENCE)
        .simulate(grid.space(), CellDirectory.of(this), loop, new BorrowedRandom(random));
  }

  double seconds() {
    return loop.nanoTime() / 1e9;
  }

  Cancellable after(double seconds, Runnable task) {
    return loop.schedule(nanos(seconds), task);
  }

  /** Hands on a result. A failure ends the run, where a future would swallow it. */
  @SuppressWarnings("FutureReturnValueIgnored")
  void whenAnswered(CompletableFuture<Answer> answer, Consumer<Answer> next) {
    answer.whenComplete((given, failure) -> loop.execute(() -> next.accept(answer.join())));
  }

  void runFor(double seconds) {
    loop.advance(Duration.ofNanos(nanos(seconds)));
  }

  void runUntil(BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      runFor(10);
    }
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    CellHost cells = requireNonNull(host);
    if (uplinkNanos == 0) {
      return cells.query(request, reply);
    }
    long now = loop.nanoTime();
    long[] freeAt =
        uplinkFreeAt.computeIfAbsent(grid.cellAt(request.position()), cell -> new long[1]);
    freeAt[0] = Math.max(freeAt[0], now) + uplinkNanos;
    Cancellable[] stage = new Cancellable[1];
    stage[0] = loop.schedule(freeAt[0] - now, () -> stage[0] = cells.query(request, reply));
    return () -> stage[0].cancel();
  }

  @Override
  public Cancellable subscribe(Subscription subscription, Sink<Notice> notices) {
    return requireNonNull(host).subscribe(subscription, notices);
  }

  private static long nanos(double seconds) {
    return Math.round(seconds * 1e9);
  }
}
