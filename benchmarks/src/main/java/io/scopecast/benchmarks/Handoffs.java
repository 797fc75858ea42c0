package io.scopecast.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.scopecast.auth.Credentials;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.formats.Trace;
import io.scopecast.wire.Channels;
import io.scopecast.wire.RemoteCell;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a handoff costs a cell service, and how often recorded trips enter another cell. */
final class Handoffs {
  private static final Query NEAREST = Query.nearest("points");
  private static final int CLIENTS = 64;
  private static final int WARM_UP_ROUNDS = 15;
  private static final int ROUNDS = 5;

  private final Servers servers;
  private final List<Subscription> subscriptions = new ArrayList<>();

  private Handoffs(Servers servers) {
    this.servers = servers;
  }

  static ObjectNode run(Options options) throws Exception {
    List<Feature> points = options.features(LayerKind.POINTS);
    try (Scratch scratch = new Scratch();
        Servers servers = Servers.standalone(scratch)) {
      servers.admin.apply(new Edit.Import(NEAREST.layer(), LayerKind.POINTS, points));
      Handoffs handoffs = new Handoffs(servers);
      handoffs.prepare(points);
      ObjectNode figures = Options.figures();
      for (boolean reconnects : List.of(false, true)) {
        handoffs.serverMicros(reconnects, options.rounds(WARM_UP_ROUNDS));
        figures.put(
            reconnects ? "server_micros_with_a_new_connection" : "server_micros",
            Options.rounded(handoffs.serverMicros(reconnects, options.rounds(ROUNDS))));
      }
      return options.trace == null
          ? figures
          : figures.put(
              "seconds_in_a_cell", Options.rounded(secondsInACell(Trace.readAll(options.trace))));
    }
  }

  private void prepare(List<Feature> points) {
    Random random = new Random(1);
    ManagedChannel channel = open();
    try (RemoteCell cell = new RemoteCell(channel, CallOptions.DEFAULT)) {
      for (int i = 0; i < 10_000; i++) {
        Position position = Load.somewhereAt(points.get(random.nextInt(points.size())), random);
        CompletableFuture<QueryReply> reply = new CompletableFuture<>();
        cell.query(
            new QueryRequest(NEAREST, position),
            Sink.of(reply::complete, reply::completeExceptionally));
        subscriptions.add(BareSubscriber.subscription(NEAREST, position, reply.join()));
      }
    } finally {
      channel.shutdownNow();
    }
  }

  /** The processor time for ending one subscription and welcoming the next, in another cell. */
  private double serverMicros(boolean reconnects, Duration time) {
    List<ManagedChannel> channels = Stream.generate(this::open).limit(CLIENTS).toList();
    Duration before = servers.cellProcessorTime();
    int done = 0;
    try {
      for (long end = System.nanoTime() + time.toNanos(); end - System.nanoTime() > 0; ) {
        List<Cancellable> calls = new ArrayList<>();
        List<CompletableFuture<Notice>> welcomes = new ArrayList<>();
        for (ManagedChannel channel : channels) {
          CompletableFuture<Notice> welcome = new CompletableFuture<>();
          welcomes.add(welcome);
          calls.add(
              new RemoteCell(channel, CallOptions.DEFAULT)
                  .subscribe(
                      subscriptions.get(done++ % subscriptions.size()),
                      Sink.of(welcome::complete, welcome::completeExceptionally)));
        }
        welcomes.forEach(CompletableFuture::join);
        calls.forEach(Cancellable::cancel);
        if (reconnects) {
          channels.forEach(ManagedChannel::enterIdle);
        }
      }
    } finally {
      channels.forEach(ManagedChannel::shutdownNow);
    }
    return (double) servers.cellProcessorTime().minus(before).toNanos() / 1e3 / done;
  }

  private ManagedChannel open() {
    return Channels.quietOpener(Credentials.NONE).apply(servers.cell.address());
  }

  private static double secondsInACell(List<Trace> traces) {
    long seconds = 0;
    long crossings = 0;
    for (Trace trace : traces) {
      int[] cells =
          trace.fixes().stream().mapToInt(fix -> S2Grid.DEFAULT.cellAt(fix.position())).toArray();
      crossings += IntStream.range(1, cells.length).filter(i -> cells[i] != cells[i - 1]).count();
      seconds += Rides.length(trace).toSeconds();
    }
    return (double) seconds / Math.max(1, crossings);
  }
}
