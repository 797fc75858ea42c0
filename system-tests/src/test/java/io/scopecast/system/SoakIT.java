package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.sites;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import io.scopecast.auth.Credentials;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Answer;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.client.Watch;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.emulator.Installation;
import io.scopecast.formats.ChangeFile;
import io.scopecast.formats.FeatureFile;
import io.scopecast.testkit.BruteForce;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Clients with short-lived tokens walk among bike stations that change. In the first half of the
 * run, every service is replaced twice and the database fails over. In the second half the
 * processes stay, and their heaps are watched. docs/performance.md has the command for a run at
 * full size.
 */
@Tag("long")
class SoakIT {
  private static final int CLIENTS = Integer.getInteger("scopecast.soak.clients", 200);
  private static final Duration HALF =
      Duration.ofSeconds(30L * Integer.getInteger("scopecast.soak.minutes", 4));

  /** A folder with stations.csv and changes.csv. Without one, the stations are made up. */
  private static final String DATA = System.getProperty("scopecast.soak.data");

  private static final String LAYER = "stations";
  private static final String SERVICE_TOKEN = "services";
  private static final Query NEAREST = Query.nearest(LAYER).where("bikes>0");
  private static final Duration FIX_INTERVAL = Duration.ofSeconds(5);
  private static final Duration WRITE_INTERVAL = Duration.ofMillis(200);
  private static final Duration RAMP = Duration.ofMillis(25L * CLIENTS);
  private static final int HEAP_SAMPLES = 6;

  /** Otherwise most full collections would leave dead objects in place, and count them as live. */
  private static final List<String> JAVA_OPTIONS =
      Stream.concat(ServiceProcess.SHORT_RUN.stream(), Stream.of("-XX:MarkSweepDeadRatio=0"))
          .toList();

  @TempDir Path folder;
  private final Random random = new Random(1);
  private final Map<String, Callable<ServiceProcess>> starters = new LinkedHashMap<>();
  private final Map<String, ServiceProcess> running = new ConcurrentHashMap<>();
  private final List<Scopecast> clients = new ArrayList<>();
  private final ScheduledExecutorService load = Executors.newScheduledThreadPool(3);
  private final Map<String, Feature> stations = new TreeMap<>();

  /**
   * The stations at each recent revision. There is one writer, which repeats a write until it
   * lands.
   */
  private final ConcurrentNavigableMap<Long, List<Feature>> history = new ConcurrentSkipListMap<>();

  private final Queue<Answer> unchecked = new ConcurrentLinkedQueue<>();
  private final Map<String, LongAdder> counts = new ConcurrentSkipListMap<>();

  @AfterEach
  void stop() throws InterruptedException {
    load.shutdownNow();
    clients.forEach(Scopecast::close);
    for (ServiceProcess service : running.values()) {
      Services.kill(service);
    }
  }

  @Test
  void noAnswerIsWrongNoWriteIsLostAndNoHeapGrows() throws Exception {
    try (PrimaryAndStandby database = new PrimaryAndStandby(folder, true);
        IdentityProvider provider = new IdentityProvider()) {
      List<Integer> ports = Services.freePorts(4);
      startServices(database, provider, ports);
      try (ScopecastAdmin admin =
          ScopecastAdmin.connect(
              addresses(ports.subList(0, 2)), Credentials.NONE.withToken(SERVICE_TOKEN))) {
        Iterator<Feature> changes = Iterables.cycle(loadStations(admin)).iterator();
        startClients(provider, ports.subList(2, 4));
        Future<?> writer =
            load.scheduleWithFixedDelay(
                () -> write(admin, changes.next()),
                0,
                WRITE_INTERVAL.toMillis(),
                TimeUnit.MILLISECONDS);
        Future<?> referee = load.scheduleWithFixedDelay(this::checkAnswers, 0, 1, TimeUnit.SECONDS);

        Instant start = Instant.now();
        sleepUntil(start.plus(RAMP).plus(FIX_INTERVAL));
        for (int step = 0; step < 3; step++) {
          if (step == 1) {
            database.killPrimaryAndPromote();
          } else {
            replaceEveryService();
          }
          sleepUntil(start.plus(HALF.multipliedBy(step + 1).dividedBy(3)));
          System.out.println(
              (step == 1 ? "After the failover: " : "After a rolling restart: ") + counts);
        }
        Map<String, List<Long>> heaps = sampleHeaps();

        assertThat(List.of(writer, referee)).noneMatch(Future::isDone);
        load.shutdown();
        assertThat(load.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        clients.forEach(Scopecast::close);
        checkAnswers();
        System.out.println("At the end: " + counts + "\nLive heap in kB: " + heaps);
        assertThat(counts)
            .containsKeys("right", "writes")
            .doesNotContainKeys("wrong", "writes lost", "watches ended");
        assertThat(unchecked).isEmpty();
        assertThat(admin.export(LAYER).features()).containsExactlyElementsOf(stations.values());
        heaps.forEach(
            (name, samples) ->
                assertThat(samples.get(HEAP_SAMPLES - 1))
                    .as(name)
                    .isLessThan(samples.get(HEAP_SAMPLES / 2 - 1) * 11 / 10));
      }
    }
  }

  private static String addresses(List<Integer> ports) {
    return ports.stream().map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
  }

  private static void sleepUntil(Instant time) throws InterruptedException {
    Thread.sleep(Math.max(0, Duration.between(Instant.now(), time).toMillis()));
  }

  private void count(String event) {
    counts.computeIfAbsent(event, key -> new LongAdder()).increment();
  }

  private void startServices(
      PrimaryAndStandby database, IdentityProvider provider, List<Integer> ports) throws Exception {
    for (int i = 0; i < 4; i++) {
      boolean isData = i < 2;
      int port = ports.get(i);
      Map<String, String> settings =
          new HashMap<>(isData ? database.settings() : provider.settings());
      settings.put("scopecast.auth.write-tokens", SERVICE_TOKEN);
      // The logs are then full, and so of a steady size, well before the heaps are compared.
      settings.put("scopecast." + (isData ? "data" : "cell") + ".retained-revisions", "200");
      if (!isData) {
        settings.putAll(
            Map.of(
                "scopecast.cell.data-server",
                addresses(ports.subList(0, 2)),
                "scopecast.cell.data-server-token",
                SERVICE_TOKEN));
      }
      String module = isData ? "data-server" : "cell-service";
      starters.put(
          module + " " + i % 2,
          () ->
              new ServiceProcess(
                      Installation.serviceJar(module), "127.0.0.1", port, 0, settings, JAVA_OPTIONS)
                  .awaitReady(System.err::println));
    }
    replaceEveryService();
  }

  private void replaceEveryService() throws Exception {
    for (String name : starters.keySet()) {
      if (running.containsKey(name)) {
        running.get(name).close();
      }
      running.put(name, starters.get(name).call());
    }
  }

  /** Imports the stations, and returns their changes. */
  private List<Feature> loadStations(ScopecastAdmin admin) {
    List<Feature> first =
        DATA != null
            ? FeatureFile.read(Path.of(DATA, "stations.csv")).features()
            : sites(250, () -> near(Space.EARTH, at(10.7, 59.9), 5_000, random)).stream()
                .map(this::restocked)
                .toList();
    first.forEach(station -> stations.put(station.id(), station));
    history.put(
        admin.apply(new Edit.Import(LAYER, LayerKind.POINTS, first)).version().revision(), first);
    return DATA != null
        ? ChangeFile.read(Path.of(DATA, "changes.csv"), first).stream()
            .flatMap(batch -> batch.features().stream())
            .toList()
        : random.ints(5_000, 0, first.size()).mapToObj(i -> restocked(first.get(i))).toList();
  }

  private Feature restocked(Feature station) {
    return station.with("bikes", Value.of(random.nextInt(4)));
  }

  /**
   * Half of the clients watch, and half ask at each fix. Each walks back and forth near a station.
   */
  private void startClients(IdentityProvider provider, List<Integer> ports) {
    List<Feature> homes = List.copyOf(stations.values());
    for (int i = 0; i < CLIENTS; i++) {
      String subject = "phone " + i;
      Duration lifetime = HALF.dividedBy(300).multipliedBy(100 + random.nextInt(100));
      Credentials renewing =
          Credentials.NONE.withTokenSupplier(
              () -> {
                count("tokens");
                return provider.sign(IdentityProvider.claims(subject, "query:" + LAYER, lifetime));
              });

      Scopecast client =
          Scopecast.builder()
              .credentials(renewing)
              .cacheBytes(32 << 10)
              .connect(addresses(List.of(ports.get(i % 2), ports.get(1 - i % 2))));
      clients.add(client);
      Position home = homes.get(random.nextInt(homes.size())).position();
      double heading = random.nextDouble(2 * Math.PI);
      boolean watches = i % 4 < 2;
      AtomicInteger fixes = new AtomicInteger();
      load.scheduleAtFixedRate(
          () -> {
            int fix = fixes.getAndIncrement();
            client.moveTo(Space.EARTH.move(home, heading, 7.0 * Math.abs(fix % 120 - 60)));
            if (!watches) {
              client
                  .askAsync(NEAREST)
                  .whenComplete(
                      (answer, failure) -> {
                        if (failure == null) {
                          unchecked.add(answer);
                        } else {
                          count("queries failed: " + Throwables.getRootCause(failure).getMessage());
                        }
                      });
            } else if (fix == 0) {
              watch(client);
            }
          },
          random.nextLong(RAMP.toMillis()),
          FIX_INTERVAL.toMillis(),
          TimeUnit.MILLISECONDS);
    }
  }

  private void watch(Scopecast client) {
    client.watch(
        NEAREST,
        new Watch.Listener() {
          @Override
          public void onAnswer(Answer answer) {
            unchecked.add(answer);
          }

          @Override
          public void onError(ScopecastException failure) {
            count("watches ended");
          }
        });
  }

  private void write(ScopecastAdmin admin, Feature station) {
    boolean changes = !station.equals(stations.put(station.id(), station));
    Eventually.holds(
        () -> {
          count("write attempts");
          long revision = admin.apply(Edit.put(LAYER, station)).version().revision();
          // If an acknowledged write had been lost, its revision would be given out again.
          count(revision == history.lastKey() + (changes ? 1 : 0) ? "writes" : "writes lost");
          history.put(revision, List.copyOf(stations.values()));
          history.headMap(revision - 300).clear();
        });
  }

  private synchronized void checkAnswers() {
    // An answer may be of a revision whose writer has not been told yet.
    for (Answer answer;
        (answer = unchecked.peek()) != null && answer.revision() <= history.lastKey();
        unchecked.remove()) {
      count(
          answer
                  .features()
                  .equals(
                      BruteForce.answer(
                          Space.EARTH, history.get(answer.revision()), NEAREST, answer.position()))
              ? "right"
              : "wrong");
    }
  }

  private Map<String, List<Long>> sampleHeaps() throws Exception {
    Map<String, Long> processes = new TreeMap<>(Map.of("clients", ProcessHandle.current().pid()));
    running.forEach((name, service) -> processes.put(name, service.process().pid()));
    Map<String, List<Long>> heaps = new TreeMap<>();
    Instant start = Instant.now();
    for (int sample = 1; sample <= HEAP_SAMPLES; sample++) {
      sleepUntil(start.plus(HALF.multipliedBy(sample).dividedBy(HEAP_SAMPLES)));
      for (var process : processes.entrySet()) {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        String histogram =
            new String(
                    new ProcessBuilder(jcmd, "" + process.getValue(), "GC.class_histogram")
                        .start()
                        .getInputStream()
                        .readAllBytes(),
                    UTF_8)
                .strip();
        heaps
            .computeIfAbsent(process.getKey(), name -> new ArrayList<>())
            .add(Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) / 1_000);
      }
    }
    return heaps;
  }
}
