package io.scopecast.benchmarks;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/** Puts the same queries to any contender, over the same number of connections. */
final class Load implements AutoCloseable {
  /** Queries sent before waiting. A multiple of it is the number of positions. */
  static final int PIPELINE = 128;

  private static final int POSITIONS = 1_600 * PIPELINE;
  private static final int CHECKED = 160 * PIPELINE;
  private static final int ROUNDS = 5;

  /** How far from a feature a client is, at most. It lets Redis search a radius that small. */
  static final double NEAR_METERS = 10_000;

  /** What one connection does, and how many queries that came to. */
  private interface Work {
    long run(Contender.Line line, int connection) throws Exception;
  }

  private final List<Position> positions;
  private final Options options;

  /** Kept open from round to round, as an application would keep them. */
  private final Map<Contender, List<Contender.Line>> connections = new HashMap<>();

  /** Asks near random points, or in the boxes of random zones. */
  Load(List<Feature> features, Options options) {
    Random random = new Random(1);
    this.options = options;
    this.positions =
        Stream.generate(() -> somewhereAt(features.get(random.nextInt(features.size())), random))
            .limit(POSITIONS)
            .toList();
  }

  Position position(int index) {
    return positions.get(index);
  }

  @Override
  public void close() throws SQLException {
    for (List<Contender.Line> lines : connections.values()) {
      for (Contender.Line line : lines) {
        line.close();
      }
    }
  }

  static Position somewhereAt(Feature feature, Random random) {
    if (feature.shape() instanceof Area zone) {
      Box box = zone.boxes().get(random.nextInt(zone.boxes().size()));
      return new Position(
          box.west() + random.nextDouble() * box.width(),
          box.south() + random.nextDouble() * box.height());
    }
    return Space.EARTH.move(
        feature.position(), random.nextDouble(2 * Math.PI), random.nextDouble(NEAR_METERS));
  }

  /** The answers at the first positions, to compare. */
  List<String> answers(Contender contender) throws Exception {
    List<String> answers = new ArrayList<>();
    for (int from = 0; from < CHECKED; from += PIPELINE) {
      answers.addAll(linesTo(contender).get(0).ask(positions.subList(from, from + PIPELINE)));
    }
    return answers;
  }

  /** Asks in both ways for some rounds. */
  void warmUp(Contender contender, int rounds) throws Exception {
    perSecond(contender, 1, options.rounds(1));
    perSecond(contender, PIPELINE, options.rounds(rounds));
  }

  /** The median queries a second of each. They take turns, so that a slow spell hits all alike. */
  List<Double> race(List<Contender> contenders, int depth) throws Exception {
    List<List<Double>> rates =
        contenders.stream().<List<Double>>map(each -> new ArrayList<>()).toList();
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < contenders.size(); i++) {
        rates.get(i).add(perSecond(contenders.get(i), depth, options.rounds(1)));
      }
    }
    return rates.stream().map(Options::median).toList();
  }

  /** Queries a second, pipelined, when each position is asked just once. */
  double onePass(Contender contender) throws Exception {
    AtomicInteger next = new AtomicInteger();
    return rate(
        contender,
        (line, connection) -> {
          long asked = 0;
          for (int from = next.getAndAdd(PIPELINE);
              from < POSITIONS;
              from = next.getAndAdd(PIPELINE)) {
            asked += line.ask(positions.subList(from, from + PIPELINE)).size();
          }
          return asked;
        });
  }

  /** Latency counts from when a query was due, so a stall counts against all that it delays. */
  double p99Micros(Contender contender, double perSecond) throws Exception {
    Histogram nanos = new ConcurrentHistogram(3);
    int count = (int) (perSecond * options.rounds(ROUNDS).toNanos() / 1e9);
    rate(
        contender,
        (line, connection) -> {
          long start = System.nanoTime();
          for (int i = connection; i < count; i += options.connections) {
            long due = start + (long) (i * 1e9 / perSecond);
            while (due - System.nanoTime() > 0) {
              LockSupport.parkNanos(due - System.nanoTime());
            }
            line.ask(List.of(positions.get(i % POSITIONS)));
            nanos.recordValue(System.nanoTime() - due);
          }
          return count / options.connections;
        });
    return (double) nanos.getValueAtPercentile(99) / 1e3;
  }

  private double perSecond(Contender contender, int depth, Duration time) throws Exception {
    return rate(
        contender,
        (line, connection) -> {
          // From anywhere, so that short rounds do not keep to the same few positions.
          int first = ThreadLocalRandom.current().nextInt(POSITIONS / PIPELINE) * PIPELINE;
          long asked = 0;
          for (long end = System.nanoTime() + time.toNanos(); end - System.nanoTime() > 0; ) {
            int from = (int) ((first + asked) % POSITIONS);
            asked += line.ask(positions.subList(from, from + depth)).size();
          }
          return asked;
        });
  }

  private double rate(Contender contender, Work work) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(options.connections);
    List<Contender.Line> lines = linesTo(contender);
    try {
      List<Callable<Long>> tasks = new ArrayList<>();
      for (int i = 0; i < options.connections; i++) {
        int connection = i;

        tasks.add(() -> work.run(lines.get(connection), connection));
      }
      long start = System.nanoTime();
      long asked = 0;
      for (Future<Long> task : threads.invokeAll(tasks)) {
        asked += task.get();
      }
      return (double) asked / ((double) (System.nanoTime() - start) / 1e9);
    } finally {
      threads.shutdownNow();
    }
  }

  private List<Contender.Line> linesTo(Contender contender) throws Exception {
    List<Contender.Line> lines = connections.computeIfAbsent(contender, key -> new ArrayList<>());
    while (lines.size() < options.connections) {
      lines.add(contender.connect());
    }
    return lines;
  }
}
