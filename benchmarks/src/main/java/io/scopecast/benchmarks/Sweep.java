package io.scopecast.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.client.Answer;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.emulator.Trips;
import io.scopecast.formats.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Looks for a case in which a client that only asks costs more packets than polling: over fix
 * intervals, bounds, speeds, queries and edit rates, in virtual time.
 */
final class Sweep {
  private static final List<Double> METERS_PER_SECOND = List.of(0.0, 1.4, 25.0);

  /** The edits that go on meanwhile. */
  record Churn(String name, double perSecond, boolean near) {}

  /** One combination, and its clients. */
  record Point(String query, double speed, int fixSeconds, int boundSeconds, Rides rides) {}

  /** What is swept, and for how many fixes at each point. */
  record Grid(List<Integer> fixSeconds, List<Integer> boundSeconds, int fixes) {}

  private static final Grid FULL =
      new Grid(List.of(1, 2, 3, 5, 10, 20, 30, 60, 120, 300, 600), List.of(5, 15, 60, 600), 200);

  private static final List<Churn> CHURNS =
      List.of(
          new Churn("no_edits", 0, false),
          new Churn("far_5_a_second", 5, false),
          new Churn("near_1_a_minute", 1 / 60.0, true),
          new Churn("near_1_in_5_seconds", 0.2, true),
          new Churn("near_5_a_second", 5, true));

  private Sweep() {}

  static ObjectNode run(Options options) {
    List<Feature> points = options.features(LayerKind.POINTS);
    ObjectNode figures = Options.figures();
    for (Churn churn : CHURNS) {
      Options.note("Sweeping with " + churn.name() + "…");
      List<Point> swept = sweep(points, FULL, churn);
      ObjectNode row = figures.putObject(churn.name()).put("points", swept.size());
      row.put(
          "median_share_of_polling",
          Options.rounded(Options.median(swept.stream().map(p -> p.rides().share()).toList())));
      row.put("failed", swept.stream().mapToLong(point -> point.rides().wrong).sum());
      swept.stream()
          .sorted(Comparator.comparingDouble(point -> point.rides().share()))
          .forEach(
              worstYet ->
                  row.putObject("worst_" + worstYet.query())
                      .put("share_of_polling", Options.rounded(worstYet.rides().share()))
                      .put("meters_per_second", worstYet.speed())
                      .put("fix_seconds", worstYet.fixSeconds())
                      .put("bound_seconds", worstYet.boundSeconds()));
    }
    return figures;
  }

  /** Runs every point of the grid at once, around the place where the features are densest. */
  static List<Point> sweep(List<Feature> features, Grid grid, Churn churn) {
    Feature densest = densest(features);
    Position home = densest.position();
    double radius = distanceOf(features, home, 5);
    Trips.Region region =
        new Trips.Region(List.of(home), Math.max(2_000, distanceOf(features, home, 50)));
    Map<String, Query> queries = new TreeMap<>();
    queries.put("nearest", Query.nearest(VirtualServer.LAYER));
    // The smaller an answer is, the more its scope adds to it.
    queries.put("nearest_id", Query.nearest(VirtualServer.LAYER).select());
    queries.put("within", Query.within(VirtualServer.LAYER, radius));

    VirtualServer server = new VirtualServer(features);
    if (churn.perSecond() > 0) {
      server.keepEditing(
          churn.perSecond(), churn.near() ? Edits.near(home, features) : Edits.farFrom(home));
    }
    List<Point> points = new ArrayList<>();
    for (int fix : grid.fixSeconds()) {
      for (double speed : METERS_PER_SECOND) {
        for (int bound : grid.boundSeconds()) {
          int fixes = Math.max(grid.fixes(), 3 * bound / fix);
          Trace trace =
              Trips.traces(1, region, speed, Duration.ofSeconds(fix), fixes, points.size()).get(0);
          queries.forEach(
              (name, query) -> {
                Rides rides =
                    new Rides(server, query, Duration.ofSeconds(bound), false, Answer::isComplete);
                rides.start(trace);
                points.add(new Point(name, speed, fix, bound, rides));
              });
        }
      }
    }
    long longest =
        Math.max(
            (long) grid.fixes() * Collections.max(grid.fixSeconds()),
            3L * Collections.max(grid.boundSeconds()));
    server.loop.advance(Duration.ofSeconds(longest + 60));
    return points;
  }

  /** Of a sample of the features, the one whose fiftieth neighbour is closest. */
  private static Feature densest(List<Feature> features) {
    int stride = Math.max(1, features.size() / 50);
    return IntStream.range(0, features.size() / stride)
        .mapToObj(i -> features.get(i * stride))
        .min(Comparator.comparingDouble(feature -> distanceOf(features, feature.position(), 50)))
        .orElseThrow();
  }

  private static double distanceOf(List<Feature> features, Position from, int rank) {
    double[] distances =
        features.stream()
            .mapToDouble(f -> Space.EARTH.distance(from, f.position()))
            .sorted()
            .toArray();
    return distances[Math.min(rank, distances.length - 1)];
  }
}
