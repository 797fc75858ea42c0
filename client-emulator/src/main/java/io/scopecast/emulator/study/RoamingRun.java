package io.scopecast.emulator.study;

import io.scopecast.client.Answer;
import io.scopecast.client.ClientListener;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.cache.CacheCosts;
import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.Policies;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import io.scopecast.engine.grid.SquareGrid;
import io.scopecast.engine.schedule.DownlinkSettings;
import io.scopecast.engine.schedule.Scheduler;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** One run of {@link RoamingStudy}, after section 6 of the paper. */
final class RoamingRun {
  private static final double SIDE = 1_000;
  private static final int CIRCLE_BYTES = 12;

  /** Takes a client past a border and its handoff margin. */
  private static final double OVERSHOOT = 2;

  private final Settings settings;
  private final SquareGrid grid;
  private final Box area;
  private final World world;
  private final SplittableRandom random;
  private final Items items;
  private final double think;
  private final long measured;
  private final DoubleSummaryStatistics responses = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics normalResponses = new DoubleSummaryStatistics();
  private long answered;
  private long hits;
  private long crossed;
  private long recrossed;

  RoamingRun(Settings settings, long seed) {
    int side = settings.whole("grid", 1, 10);
    this.settings = settings;
    this.grid = new SquareGrid(side, side, SIDE, 1);
    this.area = grid.space().extent();
    this.world = new World(grid, World.RARELY, seed);
    this.random = new SplittableRandom(seed);
    this.items = new Items(services(), settings.number("theta", 0, 10), false);
    this.think = settings.number("think", 0.01, 1e5);
    this.measured = (long) clients() * settings.whole("queries", 1, 100_000);
    this.answered = -measured;
  }

  Map<String, Double> run() {
    int areas = settings.whole("areas", 2, 1_000);
    int dataSize = settings.whole("data-size", 1, 1 << 20);
    double downlink = settings.number("downlink", 1, 1e12);
    double serviceSeconds = (dataSize + CIRCLE_BYTES) / downlink;
    world.replica.apply(
        new Edit.Import(
            Items.LAYER, LayerKind.POINTS, Items.features(facilities(areas), services())));
    DownlinkSettings link =
        new DownlinkSettings(
            downlink,
            Integer.MAX_VALUE,
            settings.choice("scheduler", Scheduler.class),
            settings.number("higher-first-prob", 0, 1),
            Duration.ofNanos((long) (1e9 * serviceSeconds * settings.number("urg-req", 0, 1e6))));
    world.start(
        new ModelServer(world.replica, byTrapezoidalMap()),
        World.cells(World.RARELY, link),
        new AnswerSizes(reply -> dataSize + CIRCLE_BYTES),
        0);
    // The paper counts objects and leaves their scopes out, so here a cache holds that many
    // whatever its encoding.
    int objects = (int) Math.round(settings.number("cache-ratio", 0, 10) * services() * areas);
    Scopecast.Builder builder =
        Scopecast.builder()
            .freshness(Freshness.OFFLINE)
            .encoding(Encodings.named(settings.text("scope")))
            .policy(Policies.named(settings.text("policy")))
            .costs(CacheCosts.paper(dataSize, 0, 0))
            .cacheBytes((long) objects * dataSize + (objects == 0 ? 0 : dataSize - 1));
    for (int i = 0; i < clients(); i++) {
      new Driver(builder, random.split()).think();
    }
    world.runUntil(() -> answered >= measured);
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("hit_ratio", (double) hits / measured);
    measures.put("response_seconds", responses.getAverage());
    measures.put("normal_response_seconds", normalResponses.getAverage());
    measures.put("cross_per_1000", 1000.0 * crossed / measured);
    measures.put("recross_per_1000", 1000.0 * recrossed / measured);
    return measures;
  }

  private int services() {
    return settings.whole("services", 1, 200);
  }

  private int clients() {
    return settings.whole("clients", 1, 10_000) * grid.size();
  }

  /** Each cell is divided evenly, with one facility at random in each part. */
  private List<Position> facilities(int areas) {
    int across =
        IntStream.rangeClosed(1, (int) Math.sqrt(areas))
            .filter(n -> areas % n == 0)
            .max()
            .orElseThrow();
    SquareGrid parts =
        new SquareGrid(
            grid.columns() * across,
            grid.rows() * areas / across,
            SIDE / across,
            SIDE * across / areas,
            1);
    return IntStream.range(0, parts.size())
        .mapToObj(part -> parts.corners(part).get(0))
        .map(
            corner ->
                new Position(
                    corner.x() + parts.width() * random.nextDouble(),
                    corner.y() + parts.height() * random.nextDouble()))
        .toList();
  }

  /** Locates queries as the paper does. The thin margins between cells fall to the replica. */
  private QueryApi byTrapezoidalMap() {
    List<QueryReply> cells =
        world.replica.export(Items.LAYER).features().stream()
            .map(
                site ->
                    world.replica.answer(
                        new QueryRequest(Query.nearest(Items.LAYER), site.position())))
            .filter(reply -> reply.answer().scope() instanceof PolygonScope)
            .toList();
    TrapezoidalMap map =
        new TrapezoidalMap(
            cells.stream().map(reply -> ((PolygonScope) reply.answer().scope()).polygon()).toList(),
            random.split());
    return (request, sink) -> {
      int found = map.locate(request.position());
      if (found < 0) {
        return world.replica.query(request, sink);
      }
      QueryReply cell = cells.get(found);
      List<Feature> value =
          cell.answer().features().stream()
              .map(((Query) request.question()).projection()::apply)
              .toList();
      sink.send(
          new QueryReply(
              cell.layerId(),
              cell.answer().withFeatures(value),
              List.of(),
              cell.version(),
              0,
              null));
      return Cancellable.NOTHING;
    };
  }

  /** A client at a constant velocity. While it waits, it reports its position only at borders. */
  private final class Driver implements ClientListener {
    private final Scopecast client;
    private final RandomGenerator asks;
    private final Position start;
    private final Velocity velocity;
    private Cancellable nextBorder = Cancellable.NOTHING;
    private int handoffs;

    Driver(Scopecast.Builder builder, RandomGenerator asks) {
      this.asks = asks;
      this.start = Draws.in(asks, area.width(), area.height());
      this.velocity =
          Velocity.toward(Draws.between(asks, 0, 2 * Math.PI), Draws.between(asks, 10, 20));
      this.client = world.client(builder.listener(this));
    }

    @Override
    public void onCrossing(Query query, int handoffsSoFar) {
      handoffs = handoffsSoFar;
    }

    void think() {
      world.after(Draws.exponential(asks, think), this::ask);
    }

    private void ask() {
      double askedAt = world.seconds();
      handoffs = 0;
      move();
      world.whenAnswered(
          client.askAsync(items.pick(asks)),
          answer -> {
            nextBorder.cancel();
            if (answered++ >= 0 && answered <= measured) {
              record(answer, world.seconds() - askedAt);
            }
            think();
          });
    }

    private void record(Answer answer, double seconds) {
      responses.accept(seconds);
      hits += answer.fromCache() ? 1 : 0;
      crossed += handoffs > 0 ? 1 : 0;
      recrossed += handoffs > 1 ? 1 : 0;
      if (handoffs == 0) {
        normalResponses.accept(seconds);
      }
    }

    private void move() {
      Position here = Draws.wrapped(start, velocity, world.seconds(), area);
      client.moveTo(here, velocity);
      if (grid.size() > 1) {
        nextBorder =
            world.after(
                Math.min(toBorder(here.x(), velocity.east()), toBorder(here.y(), velocity.north())),
                this::move);
      }
    }

    private double toBorder(double coordinate, double speed) {
      double behind = speed > 0 ? coordinate % SIDE : SIDE - coordinate % SIDE;
      return Math.min(
          1e6, ((behind < OVERSHOOT / 2 ? 0 : SIDE) - behind + OVERSHOOT) / Math.abs(speed));
    }
  }
}
