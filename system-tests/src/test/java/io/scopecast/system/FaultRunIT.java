package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Answer;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.testkit.BruteForce;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two data servers on PostgreSQL, two cell services, 500 clients and a writer on each replica,
 * through kills, pauses and a restart of the database. {@code -Dscopecast.faults=all} strikes every
 * process in both ways.
 */
@Timeout(900)
@Tag("long")
class FaultRunIT {
  private static final int CLIENTS = 500;
  private static final Duration RECOVERY = Duration.ofSeconds(10);
  private static final Position CENTER = at(10, 50);
  private static final Query NEAREST = Query.nearest("sites");

  private record Given(Answer answer, long atNanos) {}

  private record Acknowledged(String id, long revision, long atNanos) {}

  @TempDir Path folder;

  private final Map<String, Callable<ServiceProcess>> starters = new LinkedHashMap<>();
  private final Map<String, ServiceProcess> running = new HashMap<>();
  private final List<Scopecast> clients = new ArrayList<>();
  private final Map<String, Feature> attempted = new ConcurrentHashMap<>();
  private final Queue<Acknowledged> acknowledged = new ConcurrentLinkedQueue<>();
  private final Queue<ScopecastException.Code> writeFailures = new ConcurrentLinkedQueue<>();
  private final Queue<Given> answers = new ConcurrentLinkedQueue<>();
  private final ScheduledExecutorService load = Executors.newScheduledThreadPool(3);
  private final Random random = new Random(1);

  @AfterEach
  void stop() throws InterruptedException {
    load.shutdownNow();
    clients.forEach(Scopecast::close);
    for (ServiceProcess service : running.values()) {
      Services.kill(service);
    }
  }

  @Test
  void noWriteIsLostNoAnswerIsWrongOrStalerThanItSaysAndClientsRecover() throws Exception {
    try (Postgres postgres = new Postgres(folder)) {
      List<String> addresses =
          Services.freePorts(4).stream().map(port -> "127.0.0.1:" + port).toList();
      startServices(postgres, addresses);
      try (ScopecastAdmin one = ScopecastAdmin.connect(addresses.get(0));
          ScopecastAdmin two = ScopecastAdmin.connect(addresses.get(1))) {
        one.apply(new Edit.CreateLayer("sites", LayerKind.POINTS));
        IntStream.range(0, 50).forEach(i -> write(one));
        startClients(addresses.get(2) + "," + addresses.get(3));
        List.of(one, two)
            .forEach(
                admin ->
                    load.scheduleWithFixedDelay(() -> write(admin), 0, 200, TimeUnit.MILLISECONDS));
        boolean all = "all".equals(System.getProperty("scopecast.faults"));
        for (String name : starters.keySet()) {
          if (all || name.equals("data-0")) {
            kill(name);
          }
          if (all || name.equals("cell-1")) {
            pause(name);
          }
        }
        postgres.stop();
        Thread.sleep(6_000);
        postgres.resume();
        assertRecovers("the database returned");
        load.shutdown();
        assertThat(load.awaitTermination(60, TimeUnit.SECONDS)).isTrue();
        check(committed(postgres), two);
      }
    }
  }

  private void startServices(Postgres postgres, List<String> addresses) throws Exception {
    IntFunction<Integer> port = i -> Integer.valueOf(addresses.get(i).replaceFirst(".*:", ""));
    for (int i : List.of(0, 1)) {
      starters.put(
          "data-" + i, () -> Services.start("data-server", port.apply(i), postgres.settings()));
    }
    for (int i : List.of(0, 1)) {
      Map<String, String> settings =
          Map.of(
              "scopecast.cell.data-server", addresses.get(i) + "," + addresses.get(1 - i),
              "scopecast.cell.shards", addresses.get(2) + "," + addresses.get(3),
              "scopecast.cell.shard", "" + i);
      starters.put("cell-" + i, () -> Services.start("cell-service", port.apply(2 + i), settings));
    }
    for (String name : starters.keySet()) {
      running.put(name, starters.get(name).call());
    }
  }

  private void startClients(String cells) {
    for (int i = 0; i < CLIENTS; i++) {
      clients.add(Scopecast.connect(cells));
      clients.get(i).moveTo(somewhere());
    }
    await("the first answers")
        .atMost(Duration.ofSeconds(90))
        .ignoreExceptions()
        .until(() -> askAll().join() == null);
    load.scheduleAtFixedRate(
        () -> {
          Scopecast client = clients.get(random.nextInt(CLIENTS));
          if (random.nextInt(10) == 0) {
            client.moveTo(somewhere());
          }
          ask(client, Freshness.bounded(Duration.ofSeconds(5)));
        },
        0,
        4,
        TimeUnit.MILLISECONDS);
  }

  private void kill(String name) throws Exception {
    Services.kill(running.get(name));
    assertRecovers(name + " was killed");
    running.put(name, starters.get(name).call());
    assertRecovers(name + " was restarted");
  }

  private void pause(String name) throws Exception {
    Services.signal("STOP", running.get(name));
    assertRecovers(name + " was paused");
    Services.signal("CONT", running.get(name));
    await()
        .atMost(Duration.ofSeconds(30))
        .ignoreExceptions()
        .until(() -> Services.get(running.get(name).url("/q/health/ready")).contains("UP"));
    assertRecovers(name + " went on");
  }

  /**
   * A strict answer takes a report from after the call, through a cell, a replica and the database.
   */
  private void assertRecovers(String event) {
    long start = System.nanoTime();
    assertThat(askAll()).as("all clients, after " + event).succeedsWithin(RECOVERY);
    System.out.printf(
        Locale.ROOT,
        "%4.1f s after %s, all clients had a strict answer%n",
        (System.nanoTime() - start) / 1e9,
        event);
  }

  private CompletableFuture<Void> askAll() {
    return CompletableFuture.allOf(
        clients.stream()
            .map(client -> ask(client, Freshness.STRICT))
            .toArray(CompletableFuture[]::new));
  }

  private CompletableFuture<?> ask(Scopecast client, Freshness freshness) {
    // The age counts back from a later moment, so the check is no stricter than the promise.
    long askedAt = System.nanoTime();
    return client
        .askAsync(NEAREST, freshness)
        .thenAccept(answer -> answers.add(new Given(answer, askedAt)));
  }

  private Position somewhere() {
    return near(Space.EARTH, CENTER, 150_000, random);
  }

  /**
   * Each write adds one site of its own, so the data at a revision follows from the order of
   * commits.
   */
  private void write(ScopecastAdmin admin) {
    Feature site = Feature.of(Long.toHexString(random.nextLong()), somewhere());
    attempted.put(site.id(), site);
    try {
      long revision = admin.apply(Edit.put("sites", site)).version().revision();
      acknowledged.add(new Acknowledged(site.id(), revision, System.nanoTime()));
    } catch (ScopecastException e) {
      writeFailures.add(e.code());
    }
  }

  /**
   * Writes whose callers were never told may have landed too, so the order comes from the database.
   */
  private NavigableMap<Long, Feature> committed(Postgres postgres) throws SQLException {
    NavigableMap<Long, Feature> byRevision = new TreeMap<>();
    try (Connection connection = postgres.connect();
        ResultSet rows =
            connection.createStatement().executeQuery("SELECT revision, id FROM scopecast.edits")) {
      while (rows.next()) {
        byRevision.put(rows.getLong(1), attempted.get(rows.getString(2)));
      }
    }
    return byRevision;
  }

  private void check(NavigableMap<Long, Feature> committed, ScopecastAdmin admin) {
    assertThat(acknowledged)
        .allMatch(write -> attempted.get(write.id()).equals(committed.get(write.revision())));
    await()
        .untilAsserted(
            () ->
                assertThat(new HashSet<>(admin.export("sites").features()))
                    .isEqualTo(new HashSet<>(committed.values())));
    NavigableMap<Long, Long> firstAcknowledgedFrom = new TreeMap<>();
    long earliest = Long.MAX_VALUE;
    for (Acknowledged write :
        acknowledged.stream().sorted(Comparator.comparingLong(w -> -w.revision())).toList()) {
      earliest = Math.min(earliest, write.atNanos());
      firstAcknowledgedFrom.put(write.revision(), earliest);
    }
    for (Given given : answers) {
      Answer answer = given.answer();
      assertThat(answer.features())
          .isEqualTo(
              BruteForce.answer(
                  Space.EARTH,
                  committed.headMap(answer.revision(), true).values(),
                  NEAREST,
                  answer.position()));
      Map.Entry<Long, Long> superseded = firstAcknowledgedFrom.higherEntry(answer.revision());
      assertThat(
              superseded == null
                  || superseded.getValue() >= given.atNanos() - answer.age().toNanos())
          .as("the age of %s", answer)
          .isTrue();
    }
    assertThat(acknowledged).hasSizeGreaterThan(100);
    assertThat(writeFailures).isNotEmpty().doesNotContain(ScopecastException.Code.INVALID_ARGUMENT);
    System.out.printf(
        "%d acknowledged writes and %d answers were checked%n",
        acknowledged.size(), answers.size());
  }
}
