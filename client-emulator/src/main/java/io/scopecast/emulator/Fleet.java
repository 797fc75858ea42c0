package io.scopecast.emulator;

import io.grpc.ManagedChannel;
import io.micrometer.core.instrument.MeterRegistry;
import io.scopecast.auth.Credentials;
import io.scopecast.client.ClientMetrics;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.LayerExport;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.grid.S2Grid;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.wire.Channels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.stream.Stream;

/** Real clients on real gRPC connections, under way. */
public final class Fleet implements AutoCloseable {
  /** Beyond this many clients, some share a connection. */
  private static final int MAX_CONNECTIONS = 256;

  /**
   * What a fleet does.
   *
   * @param layers each is queried at every fix
   * @param watches whether clients also watch their queries
   * @param trips gives the clients' trips, from places near which the layers have features
   * @param fixInterval zero for as fast as possible
   * @param outageChance the chance, at each fix, that a client loses coverage for a while
   */
  public record Plan(
      String cellAddress,
      Credentials credentials,
      List<String> layers,
      Function<LayerInfo, Query> queries,
      boolean watches,
      Function<List<Position>, List<Iterator<Trips.Step>>> trips,
      Duration fixInterval,
      double outageChance,
      double editsPerSecond,
      Scopecast.Builder clients,
      long seed) {}

  private final Scoreboard scoreboard;
  private final ScheduledExecutorService workers =
      Executors.newScheduledThreadPool(Runtime.getRuntime().availableProcessors() + 1);
  private final ScheduledExecutorService editor = Executors.newSingleThreadScheduledExecutor();
  private final Map<List<?>, ManagedChannel> channels = new ConcurrentHashMap<>();
  private final List<Driver> drivers = new ArrayList<>();
  private final LiveEdits edits;
  private final CompletableFuture<?> arrived;

  /** Sets the fleet going. */
  @SuppressWarnings("FutureReturnValueIgnored") // An edit reports its own failure.
  public Fleet(Plan plan, ScopecastAdmin admin, MeterRegistry registry) {
    scoreboard = new Scoreboard(registry);
    Referee referee = new Referee(admin::apply, admin::export);
    List<LayerExport> exports =
        new ArrayList<>(plan.layers().stream().map(referee::follow).toList());
    List<Query> queries =
        exports.stream().map(export -> plan.queries().apply(export.layer())).toList();
    List<String> distributions =
        exports.stream()
            .map(export -> export.layer().distribution())
            .filter(Objects::nonNull)
            .distinct()
            .toList();
    distributions.forEach(name -> exports.add(referee.follow(name)));

    Driver.Course course =
        new Driver.Course(
            queries,
            plan.watches(),
            plan.fixInterval(),
            plan.outageChance(),
            referee,
            scoreboard,
            workers);
    SplittableRandom random = new SplittableRandom(plan.seed());
    plan.clients().listener(new ClientMetrics(registry));
    for (Iterator<Trips.Step> trip : plan.trips().apply(homes(exports))) {
      int slot = drivers.size() % MAX_CONNECTIONS;
      Scopecast client =
          plan.clients()
              .connect(plan.cellAddress(), address -> channelTo(address, slot, plan.credentials()));
      drivers.add(new Driver(course, client, trip, random.split()));
    }
    arrived =
        CompletableFuture.allOf(
            drivers.stream().map(Driver::start).toArray(CompletableFuture<?>[]::new));
    edits =
        new LiveEdits(
            referee, exports, () -> drivers.get(random.nextInt(drivers.size())).position(), random);
    if (plan.editsPerSecond() > 0) {
      long period = (long) (1e9 / plan.editsPerSecond());
      editor.scheduleAtFixedRate(this::edit, period, period, TimeUnit.NANOSECONDS);
    }
  }

  /** Waits up to {@code time} for all trips to end, and returns whether they have. */
  public boolean awaitArrival(Duration time) throws InterruptedException {
    try {
      arrived.get(time.toNanos(), TimeUnit.NANOSECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw ScopecastException.of(e);
    }
  }

  public Figures figures() {
    return scoreboard.figures(drivers.size());
  }

  /** The first wrong answer or failure, in words. */
  public Optional<String> firstProblem() {
    return scoreboard.firstProblem();
  }

  /** Lets the queries under way finish, and takes the emulator's features out again. */
  @Override
  public void close() {
    editor.shutdown();
    drivers.forEach(Driver::stop);
    arrived.join();
    workers.shutdown();
    channels.values().forEach(ManagedChannel::shutdownNow);
    edits.finish();
  }

  /**
   * Takes the emulator's features out at once, if the server is still there, for a JVM that is
   * ending.
   */
  public void abort() {
    try {
      edits.finish();
    } catch (ScopecastException serverGone) {
      scoreboard.onFailure(serverGone);
    }
  }

  List<Driver> drivers() {
    return drivers;
  }

  private ManagedChannel channelTo(String address, int slot, Credentials credentials) {
    return channels.computeIfAbsent(
        List.of(address, slot), key -> Channels.open(address, credentials));
  }

  private void edit() {
    try {
      edits.editOnce();
      scoreboard.onEdit();
    } catch (RuntimeException e) {
      scoreboard.onFailure(e);
    }
  }

  private static List<Position> homes(List<LayerExport> exports) {
    List<Position> homes =
        exports.stream()
            .flatMap(
                export -> export.features().stream().flatMap(feature -> boxes(feature, export)))
            .map(Box::center)
            .toList();
    return homes.isEmpty() ? List.of(Position.ofLonLat(0, 0)) : homes;
  }

  private static Stream<Box> boxes(Feature feature, LayerExport export) {
    Shape shape = feature.shape();
    return shape == null
        ? Stream.empty()
        : new S2Grid(export.cellLevel()).footprint(shape).stream();
  }
}
