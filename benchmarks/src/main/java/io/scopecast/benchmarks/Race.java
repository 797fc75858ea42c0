package io.scopecast.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;

/** Scopecast and its peers under one load. */
final class Race {
  private static final int JVM_WARM_UP_ROUNDS = 12;

  /** Whether two different answers at a position are as good as each other. */
  interface Tie {
    boolean holds(Position position, String ours, String theirs);
  }

  private Race() {}

  /** Throws if a peer disagrees. A ratio is of the best rate of each, pipelined or not. */
  static ObjectNode run(Load load, Contender scopecast, SortedMap<String, Contender> peers, Tie tie)
      throws Exception {
    List<String> names = Stream.concat(Stream.of("scopecast"), peers.keySet().stream()).toList();
    List<Contender> all = Stream.concat(Stream.of(scopecast), peers.values().stream()).toList();
    List<String> ours = load.answers(scopecast);
    for (Map.Entry<String, Contender> peer : peers.entrySet()) {
      Options.note("Checking and warming up " + peer.getKey() + "…");
      compare(load, ours, peer.getKey(), load.answers(peer.getValue()), tie);
      load.warmUp(peer.getValue(), 1);
    }
    Options.note("Racing…");
    warmUp(load, scopecast);
    List<Double> pipelined = load.race(all, Load.PIPELINE);
    List<Double> single = load.race(all, 1);
    double equalLoad = Collections.min(single) / 2;
    ObjectNode figures = Options.figures();
    for (int i = 1; i < all.size(); i++) {
      figures.put(
          "vs_" + names.get(i),
          Options.rounded(pipelined.get(0) / Math.max(pipelined.get(i), single.get(i))));
    }
    figures
        .put("answers_compared", ours.size())
        .put("p99_at_per_second", Options.rounded(equalLoad));
    for (int i = 0; i < all.size(); i++) {
      figures
          .putObject(names.get(i))
          .put("pipelined_per_second", Options.rounded(pipelined.get(i)))
          .put("one_at_a_time_per_second", Options.rounded(single.get(i)))
          .put("p99_micros", Options.rounded(load.p99Micros(all.get(i), equalLoad)));
    }
    return figures;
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
        servers.asking(
            query instanceof Query.Zones
                ? Query.zones(query.layer())
                : Query.nearest(query.layer()));
    load.onePass(withProperties);
    ObjectNode ours = figures.withObjectProperty("scopecast");
    ours.put(
        "with_all_properties_per_second",
        Options.rounded(load.race(List.of(withProperties), Load.PIPELINE).get(0)));
    servers.admin.apply(new Edit.DropLayer(layer.layer()));
    servers.admin.apply(layer);
    ours.put("first_pass_per_second", Options.rounded(load.onePass(servers.asking(query))));
  }

  private static void compare(
      Load load, List<String> ours, String peer, List<String> theirs, Tie tie) {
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
