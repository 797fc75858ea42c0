package io.scopecast.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import io.scopecast.emulator.GeohashCache;
import io.scopecast.emulator.Trips;
import io.scopecast.formats.ChangeFile;
import io.scopecast.formats.Trace;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The requests and bytes of trips at their own pace, in virtual time, beside polling and geohash
 * caches; and then on real sockets.
 */
final class Traffic {
  private static final List<Integer> BOUND_SECONDS = List.of(5, 15, 60, 600);
  private static final List<Integer> WATCH_BOUND_SECONDS = List.of(5, 60);

  private static final String BUSY_LAYER = "elsewhere";
  private static final int GENERATED_TRIPS = 50;
  private static final Duration GENERATED_LENGTH = Duration.ofHours(1);
  private static final Duration GENERATED_INTERVAL = Duration.ofSeconds(10);

  private final List<Feature> points;
  private final List<Trace> traces;
  private final List<ChangeFile.Batch> changes;
  private final Query query;
  private final RightAnswers truth;

  private Traffic(Options options) {
    points = options.features(LayerKind.POINTS);
    changes = options.changes == null ? List.of() : ChangeFile.read(options.changes, points);
    traces = options.trace == null ? generated(options) : Trace.readAll(options.trace);
    query = options.nearest(points);
    truth = new RightAnswers(query, points, traces.get(0).fixes().get(0).position());
    truth.prepare(traces.stream().flatMap(trace -> trace.fixes().stream()).map(Fix::position));
  }

  static ObjectNode run(Options options) throws Exception {
    Traffic traffic = new Traffic(options);
    ObjectNode figures = traffic.inVirtualTime();
    if (options.socketSeconds > 0) {
      Position start = traffic.traces.get(0).fixes().get(0).position();
      figures.set("sockets", Sockets.run(options, traffic.points, traffic.query, start));
    }
    return figures;
  }

  private ObjectNode inVirtualTime() {
    VirtualServer server = new VirtualServer(points);
    Map<String, Rides> rows = new LinkedHashMap<>();
    BOUND_SECONDS.forEach(
        bound -> rows.put("scopecast_within_" + bound + "s", rides(server, bound, false)));
    WATCH_BOUND_SECONDS.forEach(
        bound -> rows.put("scopecast_watching_within_" + bound + "s", rides(server, bound, true)));
    Rides usual = rows.values().iterator().next();
    Map<Integer, GeohashRides> geohash = new TreeMap<>();
    GeohashCache.LENGTHS.forEach(length -> geohash.put(length, new GeohashRides(length)));
    drive(server, rows.values(), List.copyOf(geohash.values()));

    double seconds = traces.stream().mapToLong(trace -> Rides.length(trace).toSeconds()).sum();
    ObjectNode figures =
        Options.figures()
            .put("fixes", usual.fixes)
            .put("mean_seconds_between_fixes", Options.rounded(seconds / (double) usual.fixes));
    figures.set("polling", row(usual.fixes, 0, usual.polling));
    geohash.forEach(
        (length, rides) ->
            figures.set("geohash" + length, row(rides.requests, rides.wrong, rides.meter)));
    rows.forEach((name, rides) -> figures.set(name, row(rides, seconds)));
    if (changes.isEmpty()) {
      figures.set("scopecast_with_an_edit_a_second", row(withAnEditASecond(), seconds));
    }
    return figures;
  }

  /** The edits are of another layer, and alter no answer. */
  private Rides withAnEditASecond() {
    VirtualServer server = new VirtualServer(points);
    server.replica.apply(new Edit.CreateLayer(BUSY_LAYER, LayerKind.POINTS));
    server.keepEditing(
        1,
        () ->
            Edit.put(
                BUSY_LAYER,
                Feature.of("restless", Position.ofLonLat(server.random.nextDouble(), 0))));
    Rides rides = rides(server, 60, false);
    drive(server, List.of(rides), List.of());
    return rides;
  }

  private Rides rides(VirtualServer server, int boundSeconds, boolean watches) {
    return new Rides(server, query, Duration.ofSeconds(boundSeconds), watches, truth::isRight);
  }

  /** The trips set out one after another over the time of the changes, or else all at once. */
  private void drive(VirtualServer server, Collection<Rides> kinds, List<GeohashRides> geohash) {
    Duration span = Duration.ZERO;
    for (ChangeFile.Batch batch : changes) {
      span = Duration.between(changes.get(0).time(), batch.time());
      Edit edit = new Edit.Batch(VirtualServer.LAYER, batch.features(), List.of());
      server.loop.schedule(
          span.toNanos(),
          () -> truth.onCommit(server.replica.apply(edit).version().revision(), batch.features()));
    }
    Duration longest =
        traces.stream().map(Rides::length).max(Comparator.naturalOrder()).orElseThrow();
    for (int i = 0; i < traces.size(); i++) {
      Trace trace = traces.get(i);
      server.loop.schedule(
          span.multipliedBy(i).dividedBy(traces.size()).toNanos(),
          () -> {
            kinds.forEach(rides -> rides.start(trace));
            geohash.forEach(rides -> rides.start(server, trace));
          });
    }
    server.loop.advance(span.plus(longest).plusMinutes(1));
  }

  private static ObjectNode row(Rides rides, double seconds) {
    Meter meter = rides.meter;
    double bytesPerPoll = (double) rides.polling.messageBytes / (double) rides.fixes;
    return row(rides.requests, rides.wrong, meter)
        .put("share_of_polling", Options.rounded(rides.share()))
        .put("checks", rides.checks)
        .put("subscriptions", meter.subscriptions)
        .put("reports", meter.reports)
        .put("refetches", rides.refetches)
        .put("needless_refetches", rides.needlessRefetches)
        // Polls this far apart would take as many bytes of messages as these clients did.
        .put(
            "polling_is_cheaper_beyond_seconds_between_fixes",
            Options.rounded(bytesPerPoll * seconds / (double) meter.messageBytes));
  }

  private static ObjectNode row(long queries, long wrong, Meter meter) {
    return Options.figures()
        .put("queries", queries)
        .put("wrong", wrong)
        .put("message_bytes", meter.messageBytes)
        .put("packet_bytes", meter.packetBytes);
  }

  private List<Trace> generated(Options options) {
    List<Position> homes = points.stream().map(Feature::position).toList();
    double range =
        changes.isEmpty()
            ? Trips.RANGE_METERS
            : Trips.rangeMetersOver(homes.stream().map(Box::at).toList());
    return Trips.traces(
        GENERATED_TRIPS,
        new Trips.Region(homes, range),
        options.speed,
        GENERATED_INTERVAL,
        (int) GENERATED_LENGTH.dividedBy(GENERATED_INTERVAL),
        1);
  }

  /** Clients that poll only in a geohash cell that is new to them. */
  private final class GeohashRides {
    final Meter meter = new Meter();
    final int characters;
    long requests;
    long wrong;

    GeohashRides(int characters) {
      this.characters = characters;
    }

    void start(VirtualServer server, Trace trace) {
      GeohashCache cache = new GeohashCache(characters);
      for (Fix fix : trace.fixes()) {
        server.loop.schedule(
            Duration.between(trace.fixes().get(0).time(), fix.time()).toNanos(),
            () ->
                ask(
                    cache,
                    fix.position(),
                    truth.at(fix.position(), server.replica.version().revision())));
      }
    }

    private void ask(GeohashCache cache, Position position, List<Feature> right) {
      GeohashCache.Outcome outcome = cache.ask(query, position, right);
      if (outcome == GeohashCache.Outcome.REQUEST) {
        requests++;
        meter.onPoll(query, position, right);
      }
      wrong += outcome == GeohashCache.Outcome.WRONG ? 1 : 0;
    }
  }
}
