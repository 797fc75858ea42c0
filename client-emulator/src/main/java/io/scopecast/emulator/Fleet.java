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
import io.scopecast.core.internal.Failures;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.engine.grid.S2Grid;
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
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Real clients on real gRPC connections, under way. */
public final class Fleet implements AutoCloseable {
  /** Beyond this many clients, some share a connection. */
  private static final int MAX_CONNECTIONS = 256;

  /**
   * What a fleet does.
   *
   * @param layers each is queried at every fix
   * @param watches whether clients also watch their queries
   * @param trips gives the clients' trips, in a region where the layers have features
   * @param fixInterval zero for as fast as possible
   * @param outageChance the chance, at each fix, that a client loses coverage for a while
   * @param changes to replay on one of the layers, if any
   */
  public record Plan(
      String cellAddress,
      Credentials credentials,
      List<String> layers,
      Function<LayerInfo, Query> queries,
      boolean watches,
      Function<Trips.Region, List<Iterator<Trips.Step>>> trips,
      Duration fixInterval,
      double outageChance,
      double editsPerSecond,
      @Nullable RecordedChanges changes,
      Scopecast.Builder clients,
      long seed) {}

  private final Scoreboard scoreboard;
  private final ScheduledExecutorService workers =
      Executors.newScheduledThreadPool(Runtime.getRuntime().availableProcessors() + 1);
  private final ScheduledExecutorService editor = Executors.newSingleThreadScheduledExecutor();
  private final Map<List<?>, ManagedChannel> channels = new ConcurrentHashMap<>();
  private final List<Driver> drivers = new ArrayList<>();
  private final LiveEdits edits;
  private final @Nullable Replay replay;
  private final CompletableFuture<?> arrived;
  private final CompletableFuture<?> replayed;
  private final CompletableFuture<?> ended;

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
    RecordedChanges changes = plan.changes();
    Trips.Region region = region(exports, changes != null);
    for (Iterator<Trips.Step> trip : plan.trips().apply(region)) {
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
            referee,
            exports,
            () -> drivers.get(random.nextInt(drivers.size())).position(),
            region.rangeMeters(),
            random);
    if (plan.editsPerSecond() > 0) {
      long period = (long) (1e9 / plan.editsPerSecond());
      editor.scheduleAtFixedRate(this::edit, period, period, TimeUnit.NANOSECONDS);
    }
    replay =
        changes == null
            ? null
            : new Replay(
                changes,
                exports.get(plan.layers().indexOf(changes.layer())).features(),
                referee,
                scoreboard);
    replayed = replay == null ? CompletableFuture.completedFuture(null) : replay.start();
    ended = CompletableFuture.allOf(arrived, replayed);
  }

  /**
   * Waits up to {@code time} for all trips and any replay to end, and returns whether they have.
   */
  public boolean awaitArrival(Duration time) throws InterruptedException {
    return await(ended, time);
  }

  /** Waits up to {@code time} for any replay to end, and returns whether it has. */
  public boolean awaitReplay(Duration time) throws InterruptedException {
    return await(replayed, time);
  }

  public Figures figures() {
    return scoreboard.figures(drivers.size());
  }

  /** The first wrong answer or failure, in words. */
  public Optional<String> firstProblem() {
    return scoreboard.firstProblem();
  }

  /** Lets the queries under way finish, and undoes the emulator's edits. */
  @Override
  public void close() {
    editor.shutdown();
    drivers.forEach(Driver::stop);
    arrived.join();
    workers.shutdown();
    channels.values().forEach(ManagedChannel::shutdownNow);
    undoEdits();
  }

  /**
   * Undoes the emulator's edits at once, for a JVM that is ending.
   *
   * @param onFailure hears why it could not, as when the server is gone
   */
  public void abort(Consumer<String> onFailure) {
    try {
      undoEdits();
    } catch (ScopecastException e) {
      onFailure.accept("" + e.getMessage());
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

  private void undoEdits() {
    try {
      edits.finish();
    } finally {
      if (replay != null) {
        replay.finish();
      }
    }
  }

  private static boolean await(CompletableFuture<?> end, Duration time)
      throws InterruptedException {
    try {
      end.get(time.toNanos(), TimeUnit.NANOSECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw Failures.of(e);
    }
  }

  /** Recorded changes matter only to clients that are among the features, so their trips fit. */
  private static Trips.Region region(List<LayerExport> exports, boolean fitted) {
    List<Box> boxes =
        exports.stream()
            .flatMap(
                export -> export.features().stream().flatMap(feature -> boxes(feature, export)))
            .toList();
    return new Trips.Region(
        boxes.isEmpty()
            ? List.of(Position.ofLonLat(0, 0))
            : boxes.stream().map(Box::center).toList(),
        fitted ? Trips.rangeMetersOver(boxes) : Trips.RANGE_METERS);
  }

  private static Stream<Box> boxes(Feature feature, LayerExport export) {
    Shape shape = feature.shape();
    return shape == null
        ? Stream.empty()
        : new S2Grid(export.cellLevel()).footprint(shape).stream();
  }
}
