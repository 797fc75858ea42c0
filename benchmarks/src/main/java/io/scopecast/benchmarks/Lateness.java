package io.scopecast.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import io.scopecast.auth.Credentials;
import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.SubscribeResponse;
import io.scopecast.wire.Channels;
import io.scopecast.wire.NoticeCodec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How late reports come while the server takes bulk edits, and while a crowd returns from far
 * behind.
 *
 * <p>The subscribers are spread over the Earth, one to a cell, and each asks for a report every
 * interval. Three in four name no interest, as clients of the first release do. A report is late by
 * as much as the time since the one before exceeds the interval.
 */
final class Lateness {
  private static final List<Integer> EDIT_SIZES = List.of(500, 1_500, 100_000);
  private static final int REVISIONS_BEHIND = 6_000;
  private static final int STREAMS_PER_CONNECTION = 500;
  private static final long INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();
  private static final Duration AFTERMATH = Duration.ofSeconds(4);
  private static final double INTEREST_METERS = 300_000;

  private final Servers servers;
  private final Random random = new Random(1);
  private final CellGrid grid = S2Grid.DEFAULT;
  private final Set<Integer> cells = new HashSet<>();
  private final List<ManagedChannel> channels = new ArrayList<>();
  private final List<Listener> listeners = new ArrayList<>();
  private final LongAccumulator longestGap = new LongAccumulator(Math::max, 0);
  private final Semaphore welcomes = new Semaphore(0);
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  private Lateness(Servers servers) {
    this.servers = servers;
  }

  static ObjectNode run(Options options) throws Exception {
    try (Scratch scratch = new Scratch();
        Servers servers = Servers.standalone(scratch)) {
      servers.admin.apply(
          new Edit.Import(
              VirtualServer.LAYER, LayerKind.POINTS, options.features(LayerKind.POINTS)));
      Lateness lateness = new Lateness(servers);
      try {
        return lateness.measure(options.clients);
      } finally {
        lateness.channels.forEach(ManagedChannel::shutdownNow);
      }
    }
  }

  private ObjectNode measure(int subscribers) throws InterruptedException {
    subscribe(subscribers, number -> null);
    Thread.sleep(AFTERMATH.toMillis());
    ObjectNode figures = Options.figures().put("subscribers", subscribers);
    ObjectNode late = figures.putObject("latest_report_millis");
    late.put("idle", during(() -> {}));
    for (int size : EDIT_SIZES) {
      Edit edit = scattered("bulk" + size + "-", size);
      late.put("edit_of_" + size, during(() -> servers.admin.apply(edit)));
    }
    Version left = servers.admin.apply(scattered("single", 1)).version();
    late.put(
        REVISIONS_BEHIND + "_edits_in_a_row",
        during(
            () ->
                IntStream.range(0, REVISIONS_BEHIND)
                    .forEach(i -> servers.admin.apply(scattered(i + "-", 1)))));
    int returning = subscribers / 5;
    long[] nanos = new long[1];
    late.put(
        returning + "_returning",
        during(
            () -> {
              long start = System.nanoTime();
              // They left at different times, so that no one catch-up serves them all.
              subscribe(
                  returning, number -> new Version(left.epoch(), left.revision() + number % 100));
              nanos[0] = System.nanoTime() - start;
            }));
    return figures.put(
        "seconds_to_welcome_the_returning", Options.rounded((double) nanos[0] / 1e9));
  }

  private interface Event {
    void happen() throws InterruptedException;
  }

  /** How many milliseconds the latest report was late, during the event or just after it. */
  private long during(Event event) throws InterruptedException {
    longestGap.reset();
    event.happen();
    Thread.sleep(AFTERMATH.toMillis());
    if (failure.get() != null) {
      throw new IllegalStateException("a subscription broke: " + failure.get());
    }
    // A report that has not come at all is late too.
    listeners.forEach(listener -> longestGap.accumulate(System.nanoTime() - listener.heardAt));
    return Math.max(0, longestGap.get() - INTERVAL_NANOS) / 1_000_000;
  }

  private Edit scattered(String idPrefix, int count) {
    List<Feature> points =
        IntStream.range(0, count).mapToObj(i -> Feature.of(idPrefix + i, anywhere())).toList();
    return new Edit.Batch(VirtualServer.LAYER, points, List.of());
  }

  private Position anywhere() {
    return Position.ofLonLat(
        random.nextDouble(-180, 180), Math.toDegrees(Math.asin(random.nextDouble(-1, 1))));
  }

  /** Subscribes them all at once, and waits for their welcomes. */
  private void subscribe(int count, IntFunction<@Nullable Version> since)
      throws InterruptedException {
    int layerId = servers.admin.layers().get(0).id();
    for (int number = 0; number < count; number++) {
      if (listeners.size() % STREAMS_PER_CONNECTION == 0) {
        channels.add(Channels.quietOpener(Credentials.NONE).apply(servers.cell.address()));
      }
      Position position =
          Stream.generate(this::anywhere)
              .filter(at -> cells.add(grid.cellAt(at)))
              .findFirst()
              .orElseThrow();
      Cover region =
          Cover.of(Space.EARTH, Space.EARTH.boxAround(position, INTEREST_METERS).unwrapped(), 16);
      Interest interest =
          number % 4 == 0
              ? new Interest(List.of(new Interest.Part(View.plain(layerId), region, true)), 0)
              : null;
      Listener listener = new Listener();
      listeners.add(listener);
      CellServiceGrpc.newStub(channels.get(channels.size() - 1))
          .subscribe(
              NoticeCodec.encode(
                  new Subscription(position, since.apply(number), false, false, 0, interest)),
              listener);
    }
    if (!welcomes.tryAcquire(count, 2, TimeUnit.MINUTES)) {
      throw new IllegalStateException(
          "only "
              + welcomes.availablePermits()
              + " of "
              + count
              + " subscribers were welcomed in two minutes");
    }
  }

  private final class Listener implements StreamObserver<SubscribeResponse> {
    volatile long heardAt;

    @Override
    public void onNext(SubscribeResponse notice) {
      long now = System.nanoTime();
      long before = heardAt;
      heardAt = now;
      if (notice.hasWelcome()) {
        welcomes.release();
      } else {
        longestGap.accumulate(now - before);
      }
    }

    @Override
    public void onError(Throwable cause) {
      failure.compareAndSet(null, cause);
    }

    @Override
    public void onCompleted() {
      onError(new IllegalStateException("the server ended it"));
    }
  }
}
