package io.scopecast.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.client.Scopecast;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.emulator.Installation;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;

/**
 * {@code scopecast follow} on a PostGIS table, in a heap of 256 MB: how long a million rows take to
 * load, and how long a commit then takes to reach a watching client, while the table is quiet and
 * while it changes fast.
 */
final class FollowRun {
  private static final int ROWS = 1_000_000;
  private static final int ROWS_PER_TRANSACTION = 10;
  private static final List<Integer> RATES = List.of(0, 2_000, 8_000);
  private static final int WATCHERS = 20;
  private static final long PROBE_GAP_MILLIS = 73;
  private static final String LAYER = "places";

  private final PostGis database;
  private final Map<Long, Long> committedAt = new ConcurrentHashMap<>();
  private final List<Double> delays = Collections.synchronizedList(new ArrayList<>());
  private long probes;

  private FollowRun(PostGis database) {
    this.database = database;
  }

  static ObjectNode run(Options options) throws Exception {
    try (Scratch scratch = new Scratch();
        Servers servers = Servers.standalone(scratch)) {
      PostGis database = new PostGis(scratch, List.of("wal_level=logical"));
      database.execute(
          "CREATE TABLE places AS SELECT id, 'Place ' || id AS name, 0::bigint AS stock,"
              + " ST_Point(id % 1000 / 10.0, id / 1000 / 20.0, 4326)::geometry(Point, 4326) AS"
              + " place FROM generate_series(0, "
              + (ROWS - 1)
              + ") id; ALTER TABLE places ADD PRIMARY KEY (id); ANALYZE places");
      ObjectNode figures = Options.figures().put("rows", ROWS);
      long start = System.nanoTime();
      ProcessBuilder command =
          new ProcessBuilder(
              Installation.launcher().resolveSibling("cli/target/scopecast.jar").toString(),
              "follow",
              database.url().replaceFirst("&.*", ""),
              "--table",
              "places",
              "--layer",
              LAYER,
              "--server",
              servers.data.address());
      command
          .command()
          .addAll(
              0,
              List.of(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Xmx256m",
                  "-XX:+UseSerialGC",
                  "-jar"));
      Process follower =
          command
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      try {
        while (servers.admin.layers().isEmpty()) {
          if (follower.waitFor(100, TimeUnit.MILLISECONDS)) {
            throw new IllegalStateException("the follower has ended");
          }
        }
        figures.put("seconds_to_load", Options.rounded((double) (System.nanoTime() - start) / 1e9));
        new FollowRun(database).watch(servers, options.rounds(15), figures);
      } finally {
        follower.destroyForcibly().waitFor();
      }
      return figures;
    }
  }

  /** Each watcher stands on a row of its own, which the probes change in turn. */
  private void watch(Servers servers, Duration length, ObjectNode figures) throws Exception {
    List<Scopecast> clients = new ArrayList<>();
    try {
      for (int row = 0; row < WATCHERS; row++) {
        Scopecast client = Scopecast.connect(servers.cell.address());
        clients.add(client);
        client.moveTo(Position.ofLonLat(row / 10.0, 0));
        client.watch(
            Query.nearest(LAYER),
            answer -> onSeen((Long) requireNonNull(answer.features().get(0).asSent("stock"))));
      }
      measure(2_000, length.dividedBy(2));
      for (int rate : RATES) {
        figures.set(rate + "_rows_a_second", measure(rate, length));
      }
    } finally {
      clients.forEach(Scopecast::close);
    }
  }

  /**
   * An answer also shows each earlier probe of its row, which a slow report may have merged with
   * it.
   */
  private void onSeen(long probe) {
    long now = System.nanoTime();
    for (long earlier = probe; earlier > 0; earlier -= WATCHERS) {
      Long at = committedAt.remove(earlier);
      if (at != null) {
        delays.add((double) (now - at) / 1e6);
      }
    }
  }

  private ObjectNode measure(int rate, Duration length) throws Exception {
    delays.clear();
    long end = System.nanoTime() + length.toNanos();
    FutureTask<Long> load = new FutureTask<>(() -> change(rate, end));
    new Thread(load).start();
    try (Connection connection = DriverManager.getConnection(database.url());
        PreparedStatement probe =
            connection.prepareStatement("UPDATE places SET stock = ? WHERE id = ?")) {
      while (System.nanoTime() < end) {
        probe.setLong(1, ++probes);
        probe.setInt(2, (int) (probes % WATCHERS));
        committedAt.put(probes, System.nanoTime());
        probe.execute();
        Thread.sleep(PROBE_GAP_MILLIS);
      }
    }
    long changed = load.get();
    while (!committedAt.isEmpty()) {
      if (System.nanoTime() - end > Duration.ofMinutes(2).toNanos()) {
        throw new IllegalStateException(
            committedAt.size() + " commits never reached their clients");
      }
      Thread.sleep(100);
    }
    List<Double> sorted = List.copyOf(delays).stream().sorted().toList();
    return Options.figures()
        .put("rows_changed_a_second", Options.rounded(changed * 1e9 / (double) length.toNanos()))
        .put("commits_watched", sorted.size())
        .put("median_millis", Options.rounded(Options.median(sorted)))
        .put("p99_millis", Options.rounded(sorted.get(sorted.size() * 99 / 100)))
        .put("worst_millis", Options.rounded(sorted.get(sorted.size() - 1)));
  }

  /** Changes rows all over the table at a steady rate, and returns how many. */
  private long change(int rate, long end) throws SQLException, InterruptedException {
    Random random = new Random(rate);
    long start = System.nanoTime();
    long changed = 0;
    try (Connection connection = DriverManager.getConnection(database.url());
        PreparedStatement update =
            connection.prepareStatement("UPDATE places SET stock = stock + 1 WHERE id = ANY (?)")) {
      while (rate > 0 && System.nanoTime() < end) {
        update.setObject(1, random.ints(ROWS_PER_TRANSACTION, WATCHERS, ROWS).toArray());
        changed += update.executeUpdate();
        TimeUnit.NANOSECONDS.sleep(start + changed * 1_000_000_000 / rate - System.nanoTime());
      }
    }
    return changed;
  }
}
