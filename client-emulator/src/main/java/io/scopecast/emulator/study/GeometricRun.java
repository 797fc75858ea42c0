package io.scopecast.emulator.study;

import io.scopecast.client.Scopecast;
import io.scopecast.client.cache.CacheCosts;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import io.scopecast.emulator.Installation;
import io.scopecast.engine.grid.SquareGrid;
import io.scopecast.formats.FeatureFile;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;

/** One run of {@link GeometricStudy} on the plane, after sections 6 and 7 of the paper. */
final class GeometricRun {
  private static final double DOWNLINK_BYTES_PER_SECOND = 144_000 / 8.0;

  /** A query of 16 bytes at 19.2 kbit/s. */
  private static final double UPLINK_SECONDS = 16 * 8 / 19_200.0;

  private static final int RANDOM_SITES = 110;
  private static final int TOWNS = 185;
  private static final double SOUTHERN_CALIFORNIA_BELOW_LAT = 35;

  private final Settings settings;
  private final boolean isLarge;
  private final Box area;
  private final World world;
  private final Items items;
  private final RandomGenerator moves;
  private final RandomGenerator asks;
  private final RandomGenerator places;
  private final int measured;
  private final double queryInterval;
  private final double movingInterval;
  private Position legStart;
  private Velocity velocity = Velocity.NONE;
  private double legStartedAt;
  private int asked;
  private int hits;
  private long scopeBytes;
  private long scopes;

  GeometricRun(Settings settings, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    this.settings = settings;
    this.isLarge = settings.whole("distribution", 1, 2) == 2 || settings.has("sites");
    this.area = isLarge ? new Box(0, 0, 44_000, 27_000) : new Box(0, 0, 4_000, 4_000);
    this.world =
        new World(new SquareGrid(1, 1, area.width(), area.height(), 1), World.RARELY, seed);
    this.items =
        new Items(GeometricStudy.items(settings), settings.number("theta", 0, 10), hasOwnScopes());
    this.moves = random.split();
    this.asks = random.split();
    this.places = random.split();
    this.measured = settings.whole("queries", 10, 100_000_000);
    this.queryInterval = settings.number("query-interval", 0.01, 1e5);
    this.movingInterval = settings.number("moving-interval", 0.01, 1e6);
    this.legStart = Draws.in(moves, area.width(), area.height());
  }

  Map<String, Double> run() {
    List<Position> sites = sites();
    int itemCount = GeometricStudy.items(settings);
    for (int item = 0; item < (hasOwnScopes() ? itemCount : 1); item++) {
      List<Feature> features =
          hasOwnScopes()
              ? Items.features(randomSites(sites.size()), 1)
              : Items.features(sites, itemCount);
      world.replica.apply(
          new Edit.Import(Items.LAYER + (hasOwnScopes() ? item : ""), LayerKind.POINTS, features));
    }
    CacheCosts costs = CacheCosts.paper(settings.whole("data-size", 1, 1 << 20), 4, 4);
    world.start(
        world.replica,
        World.cells(World.RARELY, World.firstComeFirstServed(DOWNLINK_BYTES_PER_SECOND)),
        new AnswerSizes(
            reply ->
                (int)
                    (costs.ofAnswer(reply.answer().features())
                        + costs.ofScope(reply.answer().scope()))),
        UPLINK_SECONDS);
    turn();
    ask(world.client(GeometricStudy.client(settings, sites.size())), costs);
    world.runUntil(() -> asked >= measured);
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("hit_ratio", (double) hits / measured);
    measures.put("scope_bytes", (double) scopeBytes / Math.max(1, scopes));
    return measures;
  }

  private boolean hasOwnScopes() {
    return settings.whole("own-scopes", 0, 1) == 1;
  }

  private void ask(Scopecast client, CacheCosts costs) {
    asked = -measured / 2;
    think(client, costs);
  }

  private void think(Scopecast client, CacheCosts costs) {
    world.after(
        Draws.exponential(asks, queryInterval),
        () -> {
          while (world.seconds() - legStartedAt >= movingInterval) {
            legStart = Draws.wrapped(legStart, velocity, movingInterval, area);
            legStartedAt += movingInterval;
            turn();
          }
          client.moveTo(
              Draws.wrapped(legStart, velocity, world.seconds() - legStartedAt, area), velocity);
          world.whenAnswered(
              client.askAsync(items.pick(asks)),
              answer -> {
                if (asked++ >= 0 && answer.fromCache()) {
                  hits++;
                  scopes++;
                  scopeBytes += costs.ofScope(answer.scope());
                }
                if (asked < measured) {
                  think(client, costs);
                }
              });
        });
  }

  private void turn() {
    velocity =
        Velocity.toward(
            Draws.between(moves, 0, 2 * Math.PI), Draws.between(moves, 1, 2) * (isLarge ? 5 : 1));
  }

  private List<Position> sites() {
    if (settings.has("sites")) {
      return stretched(GeometricStudy.readSites(Path.of(settings.text("sites"))));
    }
    if (!isLarge) {
      return randomSites(RANDOM_SITES);
    }
    // The paper's 185 hospitals are not to be had, so the largest towns stand in for them.
    return stretched(
        FeatureFile.read(Installation.sample("towns.csv")).features().stream()
            .filter(town -> town.position().lat() < SOUTHERN_CALIFORNIA_BELOW_LAT)
            .sorted(
                Comparator.comparingDouble(
                    town -> -Double.parseDouble("" + town.properties().get("population"))))
            .limit(TOWNS)
            .map(Feature::position)
            .toList());
  }

  private List<Position> randomSites(int count) {
    return Stream.generate(() -> Draws.in(places, area.width(), area.height()))
        .limit(count)
        .toList();
  }

  private List<Position> stretched(List<Position> sites) {
    Envelope bounds = new Envelope();
    sites.forEach(site -> bounds.expandToInclude(site.x(), site.y()));
    bounds.expandBy(1e-6);
    return sites.stream()
        .map(
            site ->
                new Position(
                    area.width() * (site.x() - bounds.getMinX()) / bounds.getWidth(),
                    area.height() * (site.y() - bounds.getMinY()) / bounds.getHeight()))
        .toList();
  }
}
