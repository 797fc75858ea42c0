package io.scopecast.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.cell.CellHost;
import io.scopecast.core.cell.CellSettings;
import io.scopecast.core.data.MemoryStore;
import io.scopecast.core.data.Replica;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.grid.CellGrid;
import io.scopecast.core.grid.S2Grid;
import io.scopecast.core.oracle.BruteForce;
import io.scopecast.core.protocol.CellApi;
import io.scopecast.core.protocol.CellDirectory;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.time.VirtualLoop;
import io.scopecast.emulator.GeohashCache;
import io.scopecast.emulator.Trips;
import io.scopecast.formats.Trace;
import io.scopecast.wire.WireSizes;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The requests and bytes of trips at their own pace, in virtual time, beside polling and geohash
 * caches.
 */
final class Traffic {
  private static final List<Integer> STALENESS_SECONDS = List.of(5, 15, 60);
  private static final List<Integer> GEOHASH_CHARACTERS = List.of(5, 6);
  private static final Query NEAREST = Query.nearest("points");
  private static final String BUSY_LAYER = "elsewhere";
  private static final int GENERATED_TRIPS = 50;
  private static final int GENERATED_FIXES = 360;

  private final VirtualLoop loop = new VirtualLoop();
  private final Random random = new Random(1);
  private final List<Trace> traces;
  private final Map<Position, List<Feature>> truth;
  private final Replica replica;
  private final CellApi cell;
  private long right;

  private Traffic(List<Feature> points, List<Trace> traces) {
    this.traces = traces;

    this.truth = bruteForce(points, traces);
    CellGrid grid = new S2Grid(S2Grid.DEFAULT_LEVEL);
    this.replica = new Replica(grid, new MemoryStore(random), loop, Replica.Settings.DEFAULT);
    replica.apply(new Edit.Import(NEAREST.layer(), LayerKind.POINTS, points));
    this.cell = new CellHost(grid, replica, loop, CellSettings.DEFAULT, new WireSizes(), random);
    loop.advance(Duration.ofSeconds(1));
  }

  static ObjectNode run(Options options) {
    List<Feature> points = options.features(LayerKind.POINTS);
    List<Trace> traces = options.trace == null ? generated(points) : Trace.readAll(options.trace);
    Traffic traffic = new Traffic(points, traces);
    long fixes = traces.stream().mapToLong(trace -> trace.fixes().size()).sum();
    long seconds = traces.stream().mapToLong(trace -> length(trace).toSeconds()).sum();
    ObjectNode figures =
        Options.figures()
            .put("fixes", fixes)
            .put("mean_seconds_between_fixes", Options.rounded((double) seconds / (double) fixes));
    Meter polling = new Meter(traffic.cell, traffic.loop);
    traces.forEach(
        trace ->
            trace
                .fixes()
                .forEach(fix -> polling.onPoll(NEAREST, fix.position(), traffic.truthAt(fix))));
    figures.set("polling", row(polling, 0));
    GEOHASH_CHARACTERS.forEach(length -> figures.set("geohash" + length, traffic.geohash(length)));
    for (int bound : STALENESS_SECONDS) {
      Meter meter = traffic.drive(Duration.ofSeconds(bound));
      figures.set(
          "scopecast_within_" + bound + "s",
          row(meter, fixes - traffic.right)
              .put("subscriptions", meter.subscriptions)
              .put("reports", meter.reports)
              // Scopecast's bytes depend on the time and the way, and hardly on the fixes.
              .put(
                  "polling_is_cheaper_beyond_seconds_between_fixes",
                  Options.rounded(
                      (double) polling.messageBytes
                          / (double) fixes
                          * (double) seconds
                          / (double) meter.messageBytes)));
    }
    traffic.replica.apply(new Edit.CreateLayer(BUSY_LAYER, LayerKind.POINTS));
    traffic.editEverySecond();
    figures.set(
        "scopecast_with_an_edit_a_second",
        row(traffic.drive(Duration.ofMinutes(1)), fixes - traffic.right));
    return figures;
  }

  /** These alter no answer, but every client has to hear of them. */
  private void editEverySecond() {
    replica.apply(
        Edit.put(BUSY_LAYER, Feature.of("restless", Position.ofLonLat(random.nextDouble(), 0))));
    loop.schedule(Duration.ofSeconds(1).toNanos(), this::editEverySecond);
  }

  private static Map<Position, List<Feature>> bruteForce(List<Feature> points, List<Trace> traces) {
    List<Position> positions =
        traces.stream()
            .flatMap(trace -> trace.fixes().stream())
            .map(Trace.Fix::position)
            .distinct()
            .toList();
    Position first = positions.get(0);
    // With the likely answers first, brute force can pass over the others with one comparison each.
    List<Feature> closestFirst =
        points.stream()
            .map(point -> Map.entry(Space.EARTH.distance(first, point.position()), point))
            .sorted(Map.Entry.comparingByKey())
            .map(Map.Entry::getValue)
            .toList();
    return positions.parallelStream()
        .collect(
            Collectors.toMap(
                position -> position,
                position -> BruteForce.answer(Space.EARTH, closestFirst, NEAREST, position)));
  }

  private ObjectNode geohash(int characters) {
    Meter meter = new Meter(cell, loop);
    long wrong = 0;
    for (Trace trace : traces) {
      GeohashCache cache = new GeohashCache(characters);
      for (Trace.Fix fix : trace.fixes()) {
        GeohashCache.Outcome outcome = cache.ask(NEAREST, fix.position(), truthAt(fix));
        if (outcome == GeohashCache.Outcome.REQUEST) {
          meter.onPoll(NEAREST, fix.position(), truthAt(fix));
        }
        wrong += outcome == GeohashCache.Outcome.WRONG ? 1 : 0;
      }
    }
    return row(meter, wrong);
  }

  /** Each client is subscribed from its first fix to its last, through every pause. */
  private Meter drive(Duration staleness) {
    Meter meter = new Meter(cell, loop);
    right = 0;
    for (Trace trace : traces) {
      Scopecast client =
          Scopecast.builder()
              .freshness(Freshness.bounded(staleness))
              .simulate(Space.EARTH, CellDirectory.of(meter), loop, random);
      fix(client, trace, 0);
    }
    loop.advance(
        traces.stream()
            .map(Traffic::length)
            .max(Comparator.naturalOrder())
            .orElseThrow()
            .plusMinutes(1));
    return meter;
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // A fix that fails ends its trip, whose fixes count as wrong.
  private void fix(Scopecast client, Trace trace, int index) {
    Trace.Fix fix = trace.fixes().get(index);
    client.moveTo(fix.position(), Trips.stepOf(trace, index).velocity());
    client
        .askAsync(NEAREST)
        .thenAccept(
            answer -> {
              right += answer.features().equals(truthAt(fix)) ? 1 : 0;
              if (index + 1 < trace.fixes().size()) {
                loop.schedule(
                    Duration.between(fix.time(), trace.fixes().get(index + 1).time()).toNanos(),
                    () -> fix(client, trace, index + 1));
              } else {
                client.close();
              }
            });
  }

  private List<Feature> truthAt(Trace.Fix fix) {
    return requireNonNull(truth.get(fix.position()));
  }

  private static ObjectNode row(Meter meter, long wrong) {
    return Options.figures()
        .put("queries", meter.queries)
        .put("wrong", wrong)
        .put("message_bytes", meter.messageBytes)
        .put("packet_bytes", meter.packetBytes());
  }

  private static Duration length(Trace trace) {
    return Duration.between(
        trace.fixes().get(0).time(), trace.fixes().get(trace.fixes().size() - 1).time());
  }

  private static List<Trace> generated(List<Feature> points) {
    return Trips.generated(GENERATED_TRIPS, points.stream().map(Feature::position).toList(), 1)
        .stream()
        .map(
            trip ->
                new Trace(
                    "",
                    IntStream.range(0, GENERATED_FIXES)
                        .mapToObj(
                            i ->
                                new Trace.Fix(
                                    Instant.ofEpochSecond(10L * i), trip.next().position()))
                        .toList()))
        .toList();
  }
}
