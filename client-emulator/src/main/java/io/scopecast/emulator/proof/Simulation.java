package io.scopecast.emulator.proof;

import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** One seeded run: a data server, two cell services and a few clients, under faults. */
final class Simulation {
  private static final int CLIENTS = 4;
  private static final Duration STORM = Duration.ofSeconds(40);

  /** Outlasts the longest fault, and the timeouts and pauses that follow it. */
  private static final Duration CALM = Duration.ofSeconds(30);

  private static final Duration QUERY_TIMEOUT = Duration.ofSeconds(11);

  /** A report interval, and a few answers on the slowest downlink. */
  private static final Duration PROMPTLY = Duration.ofSeconds(5);

  private final VirtualLoop world = new VirtualLoop();
  private final RandomGenerator random;
  private final History history;
  private final Network network;
  private final Writes writes;
  private final DataSide data;
  private final List<CellSide> cells = new ArrayList<>();
  private final List<Roamer> clients = new ArrayList<>();

  private Simulation(long seed, Sabotage sabotage) {
    random = new SplittableRandom(seed);
    Scenario scenario = Scenario.of(seed, random);
    history = new History(new Truth(scenario.grid()), world);
    history.note("history", scenario);
    network = new Network(world, random);
    writes = new Writes(scenario, random);
    data = new DataSide(world, network, history, scenario, random, sabotage);
    writes.initial().forEach(data::write);
    data.takeBackup();
    for (int shard = 0; shard < Scenario.ADDRESSES.size(); shard++) {
      cells.add(new CellSide(world, network, history, scenario, shard, data, random, sabotage));
    }
    for (int number = 0; number < CLIENTS; number++) {
      clients.add(new Roamer(number, world, history, scenario, cells, random, sabotage));
    }
  }

  /** The same seed gives the same history. */
  static History run(long seed, Sabotage sabotage) {
    return new Simulation(seed, sabotage).run();
  }

  private History run() {
    clients.forEach(client -> duringStorm(900, client::step));
    duringStorm(
        List.of(400, 1_500, 6_000).get(random.nextInt(3)),
        () -> data.write(writes.next(history.truth.head())));
    duringStorm(List.of(1_000, 3_000, 8_000).get(random.nextInt(3)), this::injectFault);
    world.advance(STORM);
    network.calmDown();
    world.advance(CALM);
    clients.forEach(Roamer::proveRecovery);
    world.advance(QUERY_TIMEOUT);
    editAtEachClient();
    world.advance(PROMPTLY);
    clients.forEach(Roamer::provePromptness);
    long quietFrom = world.nanoTime();
    world.advance(PROMPTLY.plusSeconds(1));
    clients.forEach(client -> client.proveSilence(quietFrom));
    data.crash(0);
    world.advance(Duration.ZERO);
    return history;
  }

  private void editAtEachClient() {
    if (!history.truth.head().layers.containsKey(Writes.SITES)) {
      data.write(writes.importOf(Writes.SITES));
    }
    for (int number = 0; number < clients.size(); number++) {
      data.write(writes.siteAt(clients.get(number).position(), "at " + number));
      data.write(writes.zoneAt(clients.get(number).position(), "over " + number));
    }
  }

  /** Repeats an action at random times, so many milliseconds apart on average. */
  private void duringStorm(int meanMillis, Runnable action) {
    world.schedule(
        random.nextLong(2_000_000L * meanMillis),
        () -> {
          if (world.nanoTime() < STORM.toNanos()) {
            action.run();
            duringStorm(meanMillis, action);
          }
        });
  }

  private void injectFault() {
    long nanos = random.nextLong(Duration.ofSeconds(random.nextBoolean() ? 2 : 12).toNanos());
    CellSide cell = cells.get(random.nextInt(cells.size()));
    Roamer client = clients.get(random.nextInt(clients.size()));
    switch (random.nextInt(16)) {
      case 0, 1, 2 -> inject("stream cut", network::cutOne);
      case 3, 4, 5 -> inject("stream stalled", () -> network.stallOne(nanos));
      case 6, 7 -> inject("client offline", () -> client.goOffline(nanos));
      case 8 -> inject("client suspended", () -> client.suspend(nanos));
      case 9 -> inject("cell service crashed", () -> cell.crash(nanos / 3));
      case 10 -> inject("cell service paused", () -> cell.pause(nanos / 2));
      case 11 -> inject("data server crashed", () -> data.crash(nanos / 3));
      case 12 -> inject("data server paused", () -> data.pause(nanos / 2));
      case 13 ->
          inject(
              "store lost",
              random.nextBoolean() ? () -> data.loseStore(nanos) : data::loseNextConfirmation);
      case 14 -> inject("backup", data::takeBackup);
      default -> data.restore();
    }
  }

  private void inject(String kind, Runnable fault) {
    history.note(kind, "injected");
    fault.run();
  }
}
