package io.scopecast.emulator.proof;

import io.scopecast.client.Answer;
import io.scopecast.client.ClientListener;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.Watch;
import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.Policies;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.protocol.CellApi;
import io.scopecast.core.protocol.CellDirectory;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.time.VirtualLoop;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One client of a run: it wanders, jitters and jumps, and does not wait for its answers. */
final class Roamer {
  private static final Duration BOUND = Duration.ofSeconds(2);

  /** A client with this bound is never strict, so its cell may skip reports. */
  private static final Duration PATIENT_BOUND = Duration.ofSeconds(6);

  private static final List<Query> QUERIES =
      List.of(
          Query.nearest(Writes.SITES),
          Query.nearest(Writes.SITES).select("n"),
          Query.nearest(Writes.SITES).count(2).where("n>30"),
          Query.within(Writes.SITES, 9_000).where("n>50").select(),
          Query.withinBox(Writes.SITES, 16_000, 12_000).where("n>20 or m=1"),
          Query.zones(Writes.ZONES),
          Query.value(Writes.VALUE_LAYERS.get(0)),
          Query.value(Writes.VALUE_LAYERS.get(1)));

  private final int number;
  private final VirtualLoop world;
  private final History history;
  private final Scenario scenario;
  private final RandomGenerator random;
  private final Sabotage sabotage;
  private final Node node;
  private final boolean patient;
  private final Scopecast client;
  private Position position;
  private @Nullable Answer lastAnswer;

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
    this.patient = random.nextInt(3) == 0;
    this.client =
        Scopecast.builder()
            .freshness(Freshness.bounded(PATIENT_BOUND))
            .locationScheme(scenario.locationScheme())
            .cacheBytes(random.nextInt(4) == 0 ? 3_000 : 1 << 20)
            .encoding(Encodings.named(any(Encodings.names(), random)))
            .policy(Policies.named(any(Policies.names(), random)))
            .listener(new Witness(history, number))
            .simulate(Space.EARTH, directory(cells, node, number), node, random);
    client.moveTo(position);
    if (random.nextBoolean()) {
      Query watched = any(QUERIES, random);
      client.watch(
          watched,
          new Watch.Listener() {
            @Override
            public void onAnswer(Answer answer) {
              record(watched, OptionalLong.empty(), world.nanoTime(), answer, null);
            }

            @Override
            public void onError(ScopecastException failure) {
              history.note("watch ended", failure);
            }
          });
    }
  }

  /** Moves, and asks something. */
  void step() {
    if (!node.isRunning()) {
      return;
    }

    int luck = random.nextInt(20);
    Position next =
        Space.EARTH.move(position, random.nextDouble(2 * Math.PI), luck < 8 ? 30 : 2_500);
    boolean strayed = Space.EARTH.distance(next, scenario.center()) > Scenario.RADIUS_METERS;
    position = luck == 19 || strayed ? scenario.somewhere(random) : next;
    client.moveTo(position);
    for (int i = 0; i < 2; i++) {
      Query query = any(QUERIES, random);
      Duration allowed = patient ? PATIENT_BOUND : BOUND;
      switch (random.nextInt(patient ? 1 : 0, 4)) {
        case 0 -> ask(query, Freshness.STRICT, OptionalLong.of(0), false);
        case 1 -> ask(query, Freshness.OFFLINE, OptionalLong.empty(), false);
        default ->
            ask(query, Freshness.bounded(allowed), OptionalLong.of(allowed.toNanos()), false);
      }
    }
  }

  /** Asks what a healthy system must answer, at a place where it may have to ask a server. */
  void proveRecovery() {
    client.moveTo(scenario.somewhere(random));
    ask(Query.zones(Writes.ZONES), Freshness.STRICT, OptionalLong.of(0), true);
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

  private static <T> T any(List<T> choices, RandomGenerator random) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static CellDirectory directory(List<CellSide> cells, Node node, int number) {
    return new CellDirectory() {
      @Override
      public List<String> seeds() {
        return List.of(Scenario.ADDRESSES.get(number % cells.size()));
      }

      @Override
      public CellApi at(String address) {
        return cells.get(Scenario.ADDRESSES.indexOf(address)).from(node);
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
