package io.scopecast.emulator;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.scopecast.client.Answer;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Failures;
import io.scopecast.core.query.Query;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Counts what a fleet does, in the same meters that Prometheus reads. */
final class Scoreboard {

  private final MeterRegistry registry;
  private final AtomicReference<@Nullable String> firstProblem = new AtomicReference<>();
  private final Counter right;
  private final Counter wrong;
  private final Counter unverified;
  private final Counter failed;
  private final Counter offline;
  private final Counter outages;
  private final Counter edits;
  private final Map<Integer, Map<GeohashCache.Outcome, Counter>> geohash = new TreeMap<>();

  Scoreboard(MeterRegistry registry) {
    this.registry = registry;
    right = queries("right");
    wrong = queries("wrong");
    unverified = queries("unverified");
    failed = queries("failed");
    offline = queries("offline_miss");
    outages =
        Counter.builder("scopecast.emulator.outages")
            .description("Times that a client lost coverage")
            .register(registry);
    edits =
        Counter.builder("scopecast.emulator.edits")
            .description("Live edits made")
            .register(registry);
    for (int characters : GeohashCache.LENGTHS) {
      Map<GeohashCache.Outcome, Counter> outcomes = new EnumMap<>(GeohashCache.Outcome.class);
      for (GeohashCache.Outcome outcome : GeohashCache.Outcome.values()) {
        outcomes.put(
            outcome,
            Counter.builder("scopecast.emulator.geohash.queries")
                .description("What a geohash cache would have done with the same queries")
                .tags(
                    "characters",
                    "" + characters,
                    "outcome",
                    outcome.name().toLowerCase(Locale.ROOT))
                .register(registry));
      }
      geohash.put(characters, outcomes);
    }
  }

  void judge(Query query, Answer answer, Optional<List<Feature>> truth) {
    if (truth.isEmpty()) {
      unverified.increment();
    } else if (truth.get().equals(answer.features())) {
      right.increment();
    } else {
      wrong.increment();
      firstProblem.compareAndSet(
          null,
          "%s at %s and revision %d gave %s, and brute force %s"
              .formatted(
                  query, answer.position(), answer.revision(), answer.features(), truth.get()));
    }
  }

  void onGeohash(int characters, GeohashCache.Outcome outcome) {
    geohashCounter(characters, outcome).increment();
  }

  void onFailure(Throwable failure) {
    failed.increment();
    Throwable cause = failure instanceof CompletionException ? failure.getCause() : failure;
    firstProblem.compareAndSet(null, Failures.of(requireNonNull(cause)).getMessage());
  }

  void onOutage() {
    outages.increment();
  }

  void onOfflineMiss() {
    offline.increment();
  }

  void onEdit() {
    edits.increment();
  }

  Optional<String> firstProblem() {
    return Optional.ofNullable(firstProblem.get());
  }

  Figures figures(int clients) {
    SortedMap<Integer, Figures.Baseline> baselines = new TreeMap<>();
    for (int characters : GeohashCache.LENGTHS) {
      baselines.put(
          characters,
          new Figures.Baseline(
              (long) geohashCounter(characters, GeohashCache.Outcome.REQUEST).count(),
              (long) geohashCounter(characters, GeohashCache.Outcome.WRONG).count()));
    }
    return new Figures(
        clients,
        (long) (right.count() + wrong.count() + unverified.count()),
        clientTotal("hits"),
        clientTotal("requests"),
        clientTotal("checks"),
        clientTotal("subscriptions"),
        clientTotal("refetches"),
        clientTotal("refetches", "needless", "true"),
        clientTotal("handoffs"),
        (long) wrong.count(),
        (long) unverified.count(),
        (long) failed.count(),
        (long) edits.count(),
        clientTotal("invalidations"),
        clientTotal("resets"),
        clientTotal("disconnects") + (long) outages.count(),
        (long) offline.count(),
        clientTotal("crossings"),
        clientTotal("recrossings"),
        clientTotal("watch.crossings"),
        clientTotal("watch.crossings", "in_hand", "true"),
        clientTotal("sent.bytes"),
        clientTotal("received.bytes"),
        baselines);
  }

  private Counter geohashCounter(int characters, GeohashCache.Outcome outcome) {
    return requireNonNull(requireNonNull(geohash.get(characters)).get(outcome));
  }

  private long clientTotal(String name, String... tags) {
    return (long)
        registry.find("scopecast.client." + name).tags(tags).counters().stream()
            .mapToDouble(Counter::count)
            .sum();
  }

  private Counter queries(String verdict) {
    return Counter.builder("scopecast.emulator.queries")
        .description("Queries, by how they compare with brute force")
        .tag("verdict", verdict)
        .register(registry);
  }
}
