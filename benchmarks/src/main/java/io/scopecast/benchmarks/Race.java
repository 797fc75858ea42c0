package io.scopecast.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Scopecast and its peers under one load. */
final class Race {
  private static final String OURS = "scopecast";
  private static final int JVM_WARM_UP_ROUNDS = 8;

  /** Whether two different answers at a position are as good as each other. */
  interface Tie {
    boolean holds(Position position, String ours, String theirs);
  }

  private Race() {}

  /**
   * Throws if any answers disagree. Peers with several set-ups are named like {@code postgis_knn}.
   * A ratio is of the best rates that the two sides reach in any set-up, pipelined or not.
   */
  static ObjectNode run(
      Load load, Servers servers, Query query, SortedMap<String, Contender> peers, Tie tie)
      throws Exception {
    Map<String, Contender> field = new LinkedHashMap<>();
    field.put(OURS + "_stream", servers.asking(query));
    field.put(OURS + "_batch", servers.askingInBatches(query));
    field.put(OURS + "_library", servers.askingByLibrary(query));
    field.putAll(peers);
    List<String> ours = load.answers(servers.asking(query));
    load.onePass(servers.asking(query));
    for (Map.Entry<String, Contender> each : field.entrySet()) {
      Options.note("Checking and warming up " + each.getKey() + "…");
      compare(load, ours, each.getKey(), load.answers(each.getValue()), tie);
      load.warmUp(each.getValue(), each.getKey().startsWith(OURS) ? JVM_WARM_UP_ROUNDS : 1);
    }
    Options.note("Racing…");
    List<Contender> all = List.copyOf(field.values());
    List<Double> pipelined = load.race(all, Load.PIPELINE);
    List<Double> single = load.race(all, 1);
    double equalLoad = Collections.min(single) / 2;
    ObjectNode rows = Options.figures();
    Map<String, Double> best = new TreeMap<>();
    for (String name : field.keySet()) {
      int i = rows.size();
      best.merge(
          name.replaceFirst("_.*", ""), Math.max(pipelined.get(i), single.get(i)), Math::max);
      rows.putObject(name)
          .put("pipelined_per_second", Options.rounded(pipelined.get(i)))
          .put("one_at_a_time_per_second", Options.rounded(single.get(i)))
          .put("p99_micros", Options.rounded(load.p99Micros(all.get(i), equalLoad)));
    }
    double rate = requireNonNull(best.remove(OURS));
    ObjectNode figures = Options.figures();
    best.forEach((peer, theirs) -> figures.put("vs_" + peer, Options.rounded(rate / theirs)));
    return figures
        .put("answers_compared", ours.size())
        .put("p99_at_per_second", Options.rounded(equalLoad))
        .setAll(rows);
  }

  /** Two lists of points tie if those at the same places are equally far, to within some metres. */
  static Tie equallyFar(List<Feature> points, double meters) {
    Map<String, Position> places =
        points.stream().collect(Collectors.toMap(Feature::id, Feature::position));
    return (position, ours, theirs) -> {
      // An id may itself hold a comma.
      Function<String, double[]> distances =
          ids ->
              (places.containsKey(ids) ? Stream.of(ids) : Stream.of(ids.split(",")))
                  .mapToDouble(
                      id ->
                          places.containsKey(id)
                              ? Space.EARTH.distance(position, places.get(id))
                              : Double.NaN)
                  .toArray();
      double[] a = distances.apply(ours);
      double[] b = distances.apply(theirs);
      return a.length == b.length
          && IntStream.range(0, a.length).allMatch(i -> Math.abs(a[i] - b[i]) < meters);
    };
  }

  static void warmUp(Load load, Contender scopecast) throws Exception {
    load.onePass(scopecast);
    load.warmUp(scopecast, JVM_WARM_UP_ROUNDS);
  }

  /**
   * The rates with every property in the answers, and on a new layer that has worked out no scope
   * yet.
   */
  static void addHarderCases(
      ObjectNode figures, Load load, Servers servers, Query query, Edit.Import layer)
      throws Exception {
    Contender withProperties =
        servers.askingInBatches(
            query instanceof Query.Zones
                ? Query.zones(query.layer())
                : Query.nearest(query.layer()));
    load.onePass(withProperties);
    ObjectNode ours = figures.withObjectProperty(OURS + "_batch");
    ours.put(
        "with_all_properties_per_second",
        Options.rounded(load.race(List.of(withProperties), Load.PIPELINE).get(0)));
    Map<String, Contender> ways =
        new TreeMap<>(
            Map.of(
                "_batch",
                servers.askingInBatches(query),
                "_stream",
                servers.asking(query),
                "_library",
                servers.askingByLibrary(query)));
    for (Map.Entry<String, Contender> way : ways.entrySet()) {
      servers.admin.apply(new Edit.DropLayer(layer.layer()));
      servers.admin.apply(layer);
      figures
          .withObjectProperty(OURS + way.getKey())
          .put("first_pass_per_second", Options.rounded(load.onePass(way.getValue())));
    }
  }

  static void compare(Load load, List<String> ours, String peer, List<String> theirs, Tie tie) {
    for (int i = 0; i < ours.size(); i++) {
      Position position = load.position(i);
      if (!ours.get(i).equals(theirs.get(i)) && !tie.holds(position, ours.get(i), theirs.get(i))) {
        throw new IllegalStateException(
            "at %s, Scopecast says '%s' and %s '%s'"
                .formatted(position, ours.get(i), peer, theirs.get(i)));
      }
    }
  }
}
