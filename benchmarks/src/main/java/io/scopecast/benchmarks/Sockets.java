package io.scopecast.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.grpc.ManagedChannel;
import io.scopecast.auth.Credentials;
import io.scopecast.client.Answer;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.emulator.Trips;
import io.scopecast.formats.Trace;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.wire.Channels;
import io.scopecast.wire.QuestionCodec;
import io.scopecast.wire.ScopeCodec;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What real connections carry, beside unary polls on connections of their own, and beside the
 * packet model. Each count starts after the first answer, so it leaves out the making of the
 * connection.
 */
final class Sockets {
  private static final double EDITS_PER_SECOND = 5;

  /** A client has this long to fall silent. */
  private static final Duration SETTLING = Duration.ofSeconds(30);

  private static final int FIXES_BEFORE_STOPPING = 20;
  private static final Duration DEFAULT_BOUND = Duration.ofSeconds(5);

  private enum Kind {
    POLLS,
    ASKS,
    WATCHES,
    STOPS
  }

  private record Case(String name, Kind kind, int fixSeconds, Duration bound) {}

  private static final List<Case> CASES =
      List.of(
          new Case("polling_every_30s", Kind.POLLS, 30, DEFAULT_BOUND),
          new Case("asking_every_30s", Kind.ASKS, 30, DEFAULT_BOUND),
          new Case("polling_every_second", Kind.POLLS, 1, DEFAULT_BOUND),
          new Case("asking_every_second", Kind.ASKS, 1, DEFAULT_BOUND),
          new Case("watching_within_60s", Kind.WATCHES, 1, Duration.ofMinutes(1)),
          new Case("stopped_asking", Kind.STOPS, 1, Duration.ofMinutes(10)));

  /** One case under way: its connection, and what that had carried when its count began. */
  private static final class Line {
    final int port;
    final Consumer<Position> onFix;
    long before;

    Line(int port, Consumer<Position> onFix) {
      this.port = port;
      this.onFix = onFix;
    }
  }

  private final List<Feature> points;
  private final Query query;
  private final Trace trip;
  private final boolean edited;
  private final int seconds;
  private final List<AutoCloseable> clients = new ArrayList<>();

  private Sockets(
      Options options, List<Feature> points, Query query, Position start, boolean edited) {
    this.points = points;
    this.query = query;
    this.seconds = options.socketSeconds;
    this.edited = edited;
    Trips.Region region = new Trips.Region(List.of(start), 5_000);
    this.trip =
        Trips.traces(1, region, options.speed, Duration.ofSeconds(1), seconds + 1, 1).get(0);
  }

  static ObjectNode run(Options options, List<Feature> points, Query query, Position start)
      throws Exception {
    Options.note("Counting on real sockets for " + options.socketSeconds + " s…");
    FutureTask<ObjectNode> edited =
        new FutureTask<>(new Sockets(options, points, query, start, true)::measure);
    new Thread(edited).start();
    ObjectNode figures = Options.figures().put("seconds", options.socketSeconds);
    figures.set("quiet", new Sockets(options, points, query, start, false).measure());
    return figures.set("with_5_edits_a_second_500_km_away", edited.get());
  }

  private ObjectNode measure() throws Exception {
    try (Scratch scratch = new Scratch();
        Servers servers = Servers.standalone(scratch)) {
      servers.admin.apply(new Edit.Import(VirtualServer.LAYER, LayerKind.POINTS, points));
      SocketCounters counters = new SocketCounters(scratch, servers.cell.address());
      try {
        Map<Case, Line> lines = new LinkedHashMap<>();
        for (Case each : CASES) {
          lines.put(each, open(each, servers.cell.address(), counters));
        }
        drive(lines, servers, counters);
        return figures(lines, counters.read());
      } finally {
        for (AutoCloseable client : clients) {
          client.close();
        }
      }
    }
  }

  private Line open(Case each, String address, SocketCounters counters)
      throws IOException, InterruptedException {
    Set<Integer> others = counters.read().keySet();
    Consumer<Position> onFix = each.kind() == Kind.POLLS ? poller(address) : client(each, address);
    onFix.accept(trip.fixes().get(0).position());
    // The first answer, and a watch's first subscription, have this long.
    Thread.sleep(500);
    int port =
        counters.read().keySet().stream()
            .filter(own -> !others.contains(own))
            .findFirst()
            .orElseThrow();
    return new Line(port, onFix);
  }

  /** A poll at its cheapest: on a connection without pings, and without a scope. */
  private Consumer<Position> poller(String address) {
    ManagedChannel channel = Channels.quietOpener(Credentials.NONE).apply(address);
    clients.add(channel::shutdownNow);
    var request = QuestionCodec.encode(query).setOmitScope(true);
    return position ->
        CellServiceGrpc.newBlockingStub(channel)
            .query(request.setPosition(ScopeCodec.encode(position)).build());
  }

  private Consumer<Position> client(Case each, String address) {
    Scopecast client =
        Scopecast.builder().freshness(Freshness.bounded(each.bound())).connect(address);
    clients.add(client);
    if (each.kind() == Kind.WATCHES) {
      client.watch(query, answer -> {});
      return client::moveTo;
    }
    return position -> {
      client.moveTo(position);
      client.ask(query);
    };
  }

  private void drive(Map<Case, Line> lines, Servers servers, SocketCounters counters)
      throws IOException, InterruptedException {
    Supplier<Edit> edits = Edits.farFrom(trip.fixes().get(0).position());
    Map<Integer, Long> atStart = counters.read();
    lines.values().forEach(line -> line.before = requireNonNull(atStart.get(line.port)));
    long start = System.nanoTime();
    // One tick more, for the last acknowledgements.
    for (int tick = 1; tick <= seconds * EDITS_PER_SECOND + 1; tick++) {
      TimeUnit.NANOSECONDS.sleep(
          start + (long) (tick * 1e9 / EDITS_PER_SECOND) - System.nanoTime());
      if (edited) {
        servers.admin.apply(edits.get());
      }
      if (tick % EDITS_PER_SECOND == 0) {
        fix(lines, (int) (tick / EDITS_PER_SECOND), counters);
      }
    }
  }

  private void fix(Map<Case, Line> lines, int second, SocketCounters counters)
      throws IOException, InterruptedException {
    for (Map.Entry<Case, Line> each : lines.entrySet()) {
      Line line = each.getValue();
      if (each.getKey().kind() != Kind.STOPS || second <= FIXES_BEFORE_STOPPING) {
        if (second % each.getKey().fixSeconds() == 0) {
          line.onFix.accept(trip.fixes().get(second).position());
        }
      } else if (second == FIXES_BEFORE_STOPPING + SETTLING.toSeconds()) {
        line.before = requireNonNull(counters.read().get(line.port));
      }
    }
  }

  private ObjectNode figures(Map<Case, Line> lines, Map<Integer, Long> atEnd) {
    ObjectNode figures = Options.figures();
    Map<Integer, Long> pollingByInterval = new HashMap<>();
    lines.forEach(
        (each, line) -> {
          long bytes =
              requireNonNull(atEnd.get(line.port), "a connection has closed") - line.before;
          ObjectNode row = figures.putObject(each.name());
          if (each.kind() == Kind.STOPS) {
            row.put("packet_bytes_after_30s", bytes);
            return;
          }
          pollingByInterval.putIfAbsent(each.fixSeconds(), bytes);
          double polling = requireNonNull(pollingByInterval.get(each.fixSeconds()));
          row.put("packet_bytes", bytes)
              .put("share_of_polling", Options.rounded((double) bytes / polling))
              .put("model_over_real", Options.rounded((double) modelled(each) / (double) bytes));
        });
    return figures;
  }

  private long modelled(Case each) {
    VirtualServer server = new VirtualServer(points);
    if (edited) {
      server.keepEditing(EDITS_PER_SECOND, Edits.farFrom(trip.fixes().get(0).position()));
    }
    Rides rides =
        new Rides(server, query, each.bound(), each.kind() == Kind.WATCHES, Answer::isComplete);
    Meter meter = each.kind() == Kind.POLLS ? rides.polling : rides.meter;
    rides.start(
        new Trace(
            "",
            IntStream.rangeClosed(0, seconds)
                .filter(second -> second % each.fixSeconds() == 0)
                .mapToObj(trip.fixes()::get)
                .toList()));
    server.loop.advance(Duration.ofMillis(200));
    long before = meter.packetBytes;
    server.loop.advance(Duration.ofSeconds(seconds));
    return meter.packetBytes - before;
  }
}
