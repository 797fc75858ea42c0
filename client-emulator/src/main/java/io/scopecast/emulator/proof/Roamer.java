package io.scopecast.emulator.proof;

import io.scopecast.client.Answer;
import io.scopecast.client.ClientListener;
import io.scopecast.client.Freshness;
import io.scopecast.client.Geofence;
import io.scopecast.client.Scopecast;
import io.scopecast.client.Watch;
import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.Policies;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.testkit.BorrowedRandom;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One client of a run: it wanders, jitters and jumps, and does not wait for its answers. */
final class Roamer {
  /** So long that only an urgent report can bring a watch an edit in time. */
  private static final Freshness WATCH_BOUND = Freshness.bounded(Duration.ofMinutes(1));

  private final int number;
  private final VirtualLoop world;
  private final History history;
  private final Scenario scenario;
  private final RandomGenerator random;
  private final Sabotage sabotage;
  private final Node node;
  private final Habits habits;
  private final Scopecast client;
  private final Set<String> fencesEntered = new HashSet<>();
  private Position position;
  private @Nullable Answer lastAnswer;
  private @Nullable Answer lastWatched;
  private long trafficAt;
  private long restsUntil;

  Roamer(
      int number,
      VirtualLoop world,
      History history,
      Scenario scenario,
      List<CellSide> cells,
      RandomGenerator random,
      Sabotage sabotage) {
    this.number = number;
    this.world = world;
    this.history = history;
    this.scenario = scenario;
    this.random = random;
    this.sabotage = sabotage;
    this.node = new Node(world, random);
    this.position = scenario.somewhere(random);
    this.habits = Habits.any(scenario, random);
    this.client =
        (habits.broadcast() ? Scopecast.builder().broadcast() : Scopecast.builder())
            .freshness(Freshness.bounded(habits.bound()))
            .locationScheme(scenario.locationScheme())
            .cacheBytes(random.nextInt(4) == 0 ? 3_000 : 1 << 20)
            .encoding(Encodings.named(Habits.any(Encodings.names(), random)))
            .policy(Policies.named(Habits.any(Policies.names(), random)))
            .listener(new Witness(history, number))
            .simulate(Space.EARTH, directory(cells), node, new BorrowedRandom(random));
    client.moveTo(position);
    if (habits.hasFence()) {
      Geofence fence =
          Geofence.of(Writes.ZONES).margin(FenceChecker.MARGIN_METERS).dwell(Duration.ofSeconds(3));
      client.watch(
          fence,
          Habits.any(
              List.of(WATCH_BOUND, Freshness.bounded(habits.bound()), Freshness.OFFLINE), random),
          this::record);
    }
    Query watched = habits.watched();
    if (watched != null) {
      client.watch(
          watched,
          random.nextBoolean() ? WATCH_BOUND : Freshness.bounded(habits.bound()),
          new Watch.Listener() {
            @Override
            public void onAnswer(Answer answer) {
              lastWatched = record(watched, OptionalLong.empty(), world.nanoTime(), answer, null);
            }

            @Override
            public void onStale(ScopecastException cause) {
              history.note("watch stale", cause);
            }

            @Override
            public void onError(ScopecastException failure) {
              lastWatched = null;
              history.note("watch ended", failure);
            }
          });
    }
  }

  /** Moves, and asks something. */
  void step() {
    if (!node.isRunning() || world.nanoTime() < restsUntil) {
      return;
    }
    // After a rest, a client that had subscribed is back to checks.
    if (random.nextInt(30) == 0) {
      restsUntil = world.nanoTime() + 2 * habits.bound().toNanos();
    }
    int luck = random.nextInt(20);
    Position next =
        Space.EARTH.move(position, random.nextDouble(2 * Math.PI), luck < 8 ? 30 : habits.stride());
    boolean strayed = Space.EARTH.distance(next, scenario.center()) > Scenario.RADIUS_METERS;
    position = luck == 19 || strayed ? scenario.somewhere(random) : next;
    client.moveTo(position);
    if (habits.prefetches() && random.nextInt(8) == 0) {
      prefetch(Habits.any(habits.queries(), random));
    }
    for (int i = 0; i < 2; i++) {
      Query query = Habits.any(habits.queries(), random);
      Duration allowed = habits.bound();
      switch (random.nextInt(habits.isEverStrict() ? 0 : 1, 4)) {
        case 0 -> ask(query, Freshness.STRICT, OptionalLong.of(0), false);
        case 1 -> ask(query, Freshness.OFFLINE, OptionalLong.empty(), false);
        default ->
            ask(query, Freshness.bounded(allowed), OptionalLong.of(allowed.toNanos()), false);
      }
    }
  }

  /** Asks what a healthy system must answer, at a place where it may have to ask a server. */
  void proveRecovery() {
    position = scenario.somewhere(random);
    client.moveTo(position);
    ask(Query.zones(Writes.ZONES), Freshness.STRICT, OptionalLong.of(0), true);
  }

  Position position() {
    return position;
  }

  /** Holds what the watch was last told against the data as it is now. */
  void provePromptness() {
    Query watched = habits.watched();
    Truth truth = history.truth;
    if (watched != null && lastWatched != null) {
      List<Feature> right = truth.answer(truth.head(), watched, position);
      if (!lastWatched.features().equals(right)) {
        history.behind.add(
            "the watch of client %d has %s, and not %s".formatted(number, lastWatched, right));
      }
    }
    if (habits.hasFence()) {
      Set<String> ids = new TreeSet<>(fencesEntered);
      truth.head().features(Writes.ZONES).forEach(zone -> ids.add(zone.id()));
      for (String id : ids) {
        double signed = truth.head().signedDistanceToZone(id, position);
        if ((fencesEntered.contains(id) ? signed : -signed) > FenceChecker.MARGIN_METERS) {
          history.behind.add(
              "the geofence of client %d is in %s, and zone %s is %s m away"
                  .formatted(number, fencesEntered, id, signed));
        }
      }
    }
  }

  void proveSilence(long sinceNanos) {
    if (!habits.broadcast() && !habits.watchesAnything() && trafficAt > sinceNanos) {
      history.noisy.add("client " + number + " had traffic at " + trafficAt / 1e9 + " s");
    }
  }

  void suspend(long nanos) {
    node.pause(nanos);
  }

  void goOffline(long nanos) {
    node.execute(client::goOffline);
    node.schedule(nanos, client::goOnline);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The history takes the outcome.
  private void ask(Query query, Freshness freshness, OptionalLong bound, boolean mustSucceed) {
    long askedAt = world.nanoTime();
    Answer before = lastAnswer;
    client
        .askAsync(query, freshness)
        .whenComplete(
            (honest, failure) -> {
              if (failure == null) {
                lastAnswer = record(query, bound, askedAt, honest, before);
              } else if (mustSucceed) {
                history.stuck.add("client " + number + " did not recover: " + failure.getMessage());
              } else {
                history.note("query failed", failure);
              }
            });
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The history takes the outcome.
  private void prefetch(Query query) {
    client
        .prefetch(query, position, 3_000)
        .whenComplete(
            (done, failure) ->
                history.note(failure == null ? "prefetch" : "prefetch failed", query));
  }

  private void record(Geofence.Event honest) {
    Geofence.Event event = sabotage.event(honest);
    if (event == null) {
      return;
    }
    history.fenceEvents.add(new History.FenceEvent(number, event));
    history.note("fence event by " + event.cause().name().toLowerCase(Locale.ROOT), event);
    if (event.kind() == Geofence.Kind.EXIT) {
      fencesEntered.remove(event.zone().id());
    } else {
      fencesEntered.add(event.zone().id());
    }
  }

  private Answer record(
      Query query, OptionalLong bound, long askedAt, Answer honest, @Nullable Answer before) {
    Answer answer = sabotage.answer(number, query, honest);
    History.Call call =
        new History.Call(number, query, bound, askedAt, world.nanoTime(), answer, before);
    history.calls.add(call);

    history.note(
        !answer.isComplete() ? "partial answer" : answer.fromCache() ? "hit" : "miss", call);
    return answer;
  }

  private CellDirectory directory(List<CellSide> cells) {
    return new CellDirectory() {
      @Override
      public List<String> seeds() {
        // With shards, a client learns of the other service from a redirect.
        return IntStream.range(number, number + (scenario.sharded() ? 1 : cells.size()))
            .mapToObj(service -> Scenario.ADDRESSES.get(service % cells.size()))
            .toList();
      }

      @Override
      public CellApi at(String address) {
        return cells
            .get(Scenario.ADDRESSES.indexOf(address))
            .from(node, () -> trafficAt = world.nanoTime());
      }
    };
  }

  private record Witness(History history, int client) implements ClientListener {
    @Override
    public void onInvalidated(int answers) {
      if (answers > 0) {
        history.note("invalidation", answers + " answers of client " + client);
      }
    }

    @Override
    public void onReset() {
      history.note("reset", "client " + client);
    }

    @Override
    public void onHandoff() {
      history.note("handoff", "client " + client);
    }

    @Override
    public void onCrossing(Query query, int handoffs) {
      history.note("query resubmitted", "client " + client);
    }
  }
}
