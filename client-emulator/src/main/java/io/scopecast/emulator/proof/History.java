package io.scopecast.emulator.proof;

import io.scopecast.client.Answer;
import io.scopecast.client.Geofence;
import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.query.Query;
import io.scopecast.testkit.VirtualLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one run's clients, cells and data server were seen to do. Times are the world's. */
final class History {
  /**
   * A query that was answered.
   *
   * @param boundNanos how long before the call its answer had to be the latest, if at all
   * @param before the last answer that the same client had been given when it asked
   */
  record Call(
      int client,
      Query query,
      OptionalLong boundNanos,
      long askedAt,
      long answeredAt,
      Answer answer,
      @Nullable Answer before) {}

  /**
   * An invalidation that a cell sent, in a report or with an answer.
   *
   * @param since the last version that the cell had reason to think the client had reached
   * @param interest the changes that the client had asked to hear of; null for all
   */
  record Told(Version since, long epoch, Invalidation invalidation, @Nullable Interest interest) {}

  /** An event that a client's geofence told of. */
  record FenceEvent(int client, Geofence.Event event) {}

  /** What a data server held when it had just started, and what it should have. */
  record Reopened(Truth.State expected, long revision, Map<String, Map<String, Feature>> layers) {}

  final Truth truth;
  final List<Call> calls = new ArrayList<>();
  final List<Told> told = new ArrayList<>();
  final List<FenceEvent> fenceEvents = new ArrayList<>();
  final List<Reopened> reopenings = new ArrayList<>();

  /** Why clients could not answer after all faults had ended. */
  final List<String> stuck = new ArrayList<>();

  /** How watches had fallen behind, and which clients still sent or heard something, at the end. */
  final List<String> behind = new ArrayList<>();

  final List<String> noisy = new ArrayList<>();

  /** Everything in order, for a person who replays the run. */
  final List<Supplier<String>> events = new ArrayList<>();

  /** How often each kind of event happened, to show that the runs reach the hard cases. */
  final Map<String, Long> tally = new TreeMap<>();

  private final VirtualLoop world;

  History(Truth truth, VirtualLoop world) {
    this.truth = truth;
    this.world = world;
  }

  void note(String kind, Object detail) {
    long now = world.nanoTime();
    tally.merge(kind, 1L, Long::sum);
    events.add(() -> String.format(Locale.ROOT, "%8.3f s  %s: %s", now / 1e9, kind, detail));
  }
}
