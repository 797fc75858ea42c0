package io.scopecast.emulator.proof;

import io.scopecast.core.ScopecastException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The outcome of some seeded histories.
 *
 * @param tally how often each kind of event happened in them
 * @param breaches the first breach of each promise in each history, up to a hundred
 */
public record Proof(SortedMap<String, Long> tally, List<Proof.Breach> breaches) {
  private static final int MAX_BREACHES = 100;

  /** A broken promise. */
  public record Breach(long seed, Promise promise, String detail) {}

  /** Runs and checks the histories of consecutive seeds, on all cores. */
  public static Proof of(long firstSeed, int histories, Runnable afterEach) {
    return of(firstSeed, histories, () -> Sabotage.NONE, afterEach);
  }

  /** Runs and checks one history, and tells all that happened in it. */
  public static Proof replay(long seed, Consumer<String> events) {
    History history = Simulation.run(seed, Sabotage.NONE);
    history.events.forEach(event -> events.accept(event.get()));
    return check(seed, history);
  }

  static Proof of(long firstSeed, int histories, Supplier<Sabotage> sabotage, Runnable afterEach) {
    return LongStream.range(firstSeed, firstSeed + histories)
        .parallel()
        .mapToObj(
            seed -> {
              Proof proof = check(seed, runOrName(seed, sabotage.get()));
              afterEach.run();
              return proof;
            })
        .reduce(new Proof(new TreeMap<>(), List.of()), Proof::and);
  }

  private static History runOrName(long seed, Sabotage sabotage) {
    try {
      return Simulation.run(seed, sabotage);
    } catch (RuntimeException e) {
      throw new ScopecastException(
          ScopecastException.Code.INTERNAL, "seed " + seed + " threw " + e, e);
    }
  }

  private static Proof check(long seed, History history) {
    List<Breach> breaches = new ArrayList<>();
    for (Promise promise : Promise.values()) {
      promise
          .firstBreach(history)
          .ifPresent(detail -> breaches.add(new Breach(seed, promise, detail)));
    }
    return new Proof(new TreeMap<>(history.tally), breaches);
  }

  private Proof and(Proof other) {
    SortedMap<String, Long> sum = new TreeMap<>(tally);
    other.tally.forEach((kind, count) -> sum.merge(kind, count, Long::sum));
    return new Proof(
        sum,
        Stream.concat(breaches.stream(), other.breaches.stream()).limit(MAX_BREACHES).toList());
  }
}
