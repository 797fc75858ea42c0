package io.scopecast.benchmarks;

import io.scopecast.client.Answer;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.testkit.BruteForce;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The answers to one query by brute force, at each recent revision of a layer. */
final class RightAnswers {
  /** More than the longest bound spans, unless a file has several batches a second. */
  private static final int MAX_REVISIONS = 2_000;

  private final Query query;
  private final NavigableMap<Long, List<Feature>> byRevision = new TreeMap<>();

  /** For the first revision, which on still data is the only one. */
  private final Map<Position, List<Feature>> still = new ConcurrentHashMap<>();

  RightAnswers(Query query, List<Feature> points, Position near) {
    this.query = query;
    // With the likely answers first, brute force can pass over the others with one comparison each.
    byRevision.put(
        0L,
        points.stream()
            .map(point -> Map.entry(Space.EARTH.distance(near, point.position()), point))
            .sorted(Map.Entry.comparingByKey())
            .map(Map.Entry::getValue)
            .toList());
  }

  /** Works out the answers on the first revision, on all cores. */
  void prepare(Stream<Position> positions) {
    positions.distinct().toList().parallelStream().forEach(position -> at(position, 0));
  }

  void onCommit(long revision, List<Feature> changed) {
    Map<String, Feature> byId =
        changed.stream().collect(Collectors.toMap(Feature::id, feature -> feature));
    byRevision.put(
        revision,
        byRevision.lastEntry().getValue().stream()
            .map(old -> byId.getOrDefault(old.id(), old))
            .toList());
    if (byRevision.size() > MAX_REVISIONS) {
      byRevision.remove(byRevision.higherKey(0L));
    }
  }

  List<Feature> at(Position position, long revision) {
    Map.Entry<Long, List<Feature>> state = byRevision.floorEntry(revision);
    Function<Position, List<Feature>> search =
        at -> BruteForce.answer(Space.EARTH, state.getValue(), query, at);
    return state.getKey() == 0 ? still.computeIfAbsent(position, search) : search.apply(position);
  }

  boolean isRight(Answer answer) {
    return answer.features().equals(at(answer.position(), answer.revision()));
  }
}
