package io.scopecast.emulator.study;

import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.Policies;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.space.Velocity;
import io.scopecast.engine.grid.HexGrid;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One run of {@link CellsStudy}. */
final class CellsRun {
  private static final int CONTROL_MESSAGE_BYTES = 64;
  private static final int MEAN_ITEMS_PER_QUERY = 10;
  private static final int MEAN_ITEMS_PER_UPDATE = 5;
  private static final int PATCH_WIDTH = 8;

  private final Settings settings;
  private final World world;
  private final HexGrid grid;
  private final SplittableRandom random;
  private final CellsDatabase database;
  private final double period;
  private final double residence;
  private final double think;
  private final double disconnection;
  private final double disconnectionChance;

  // The clients move on a torus of this size, which is set across the border of two groups.
  private final int columns;
  private final int rows;
  private final int firstColumn;

  private long queries;
  private long itemsAsked;
  private long misses;

  CellsRun(Settings settings, long seed) {
    int cells = settings.whole("cells", 256, 65_536);
    int side = (int) Math.sqrt(cells);
    int patch = settings.whole("patch", 0, 64);
    if (side * side != cells || patch % (2 * PATCH_WIDTH) != 0) {
      throw new IllegalArgumentException("--cells must be a square, and --patch a multiple of 16");
    }
    this.settings = settings;
    this.grid = new HexGrid(side);
    this.random = new SplittableRandom(seed);
    this.period = settings.number("broadcast-period", 1, 3_600);
    this.residence = settings.number("residence", 1, 1e9);
    this.think = settings.number("think", 0.1, 1e6);
    this.disconnection = settings.number("disconnection", 0, 1e6);
    this.disconnectionChance = settings.number("disconnection-chance", 0, 1);
    this.columns = patch == 0 ? side : PATCH_WIDTH;
    this.rows = patch == 0 ? side : patch / PATCH_WIDTH;
    this.firstColumn = patch == 0 ? 0 : PATCH_WIDTH / 2;
    this.world = new World(grid, Duration.ofMillis((long) (period * 100)), seed);
    Set<Integer> inhabited =
        IntStream.range(0, columns * rows)
            .mapToObj(i -> grid.number(firstColumn + i % columns, i / columns))
            .collect(Collectors.toSet());
    this.database =
        new CellsDatabase(world.replica, grid, inhabited, items(), distributions(), random.split());
  }

  Map<String, Double> run() {
    CellScheme scheme = settings.choice("scheme", CellScheme.class);
    CellsBytes bytes =
        new CellsBytes(
            scheme, grid.size(), distributions(), settings.whole("item-bytes", 1, 1 << 20));
    double bytesPerSecond = settings.number("bandwidth", 1, 1e9) / 8;
    world.start(
        new ModelServer(world.replica, sharingCellScopes()),
        World.cells(
            Duration.ofMillis((long) (period * 1_000)), World.firstComeFirstServed(bytesPerSecond)),
        bytes,
        CONTROL_MESSAGE_BYTES / bytesPerSecond);
    Scopecast.Builder builder =
        Scopecast.builder()
            .freshness(Freshness.STRICT)
            .locationScheme(scheme.scheme)
            .encoding(Encodings.PE)
            .policy(Policies.LRU)
            .costs(bytes)
            .cacheBytes(
                (long) (settings.number("cache-ratio", 0, 1) * items() * bytes.itemBytes()));
    scheduleUpdate(random.split(), settings.number("update-interval", 1, 1e9));
    for (int i = 0; i < settings.whole("density", 1, 1_000) * columns * rows; i++) {
      new User(
              world.client(builder),
              i % columns,
              i / columns % rows,
              random.split(),
              random.split())
          .start();
    }
    double half = settings.number("seconds", 100, 1e7) / 2;
    world.runFor(half);
    queries = 0;
    itemsAsked = 0;
    misses = 0;
    world.runFor(half);
    Map<String, Double> measures = new LinkedHashMap<>();
    measures.put("throughput", queries / (half / period) / (columns * rows));
    measures.put(
        "uplink_bits_per_query", 8.0 * CONTROL_MESSAGE_BYTES * misses / Math.max(1, queries));
    measures.put("hit_ratio", 1 - (double) misses / Math.max(1, itemsAsked));
    return measures;
  }

  private int items() {
    return settings.whole("items", 10, 2_000);
  }

  private int distributions() {
    return settings.whole("distributions", 1, items());
  }

  /** Real clients each have their own copy of a scope; here eight million must fit in one heap. */
  private QueryApi sharingCellScopes() {
    Map<CellScope, CellScope> shared = new HashMap<>();
    return (request, sink) -> {
      QueryReply reply = world.replica.answer(request);
      ScopedAnswer answer = reply.answer();
      CellScope cells =
          answer.cells() == null ? null : shared.computeIfAbsent(answer.cells(), first -> first);
      sink.send(
          new QueryReply(
              reply.layerId(),
              new ScopedAnswer(answer.features(), answer.scope(), answer.reach(), cells),
              List.of(),
              reply.version(),
              reply.ageNanos(),
              null));
      return Cancellable.NOTHING;
    };
  }

  private void scheduleUpdate(RandomGenerator updates, double interval) {
    world.after(
        Draws.exponential(updates, interval),
        () -> {
          IntStream.range(0, around(MEAN_ITEMS_PER_UPDATE, updates))
              .forEach(i -> database.updateAny(updates));
          scheduleUpdate(updates, interval);
        });
  }

  /** Uniform from 1 to one less than twice the mean. */
  private static int around(int mean, RandomGenerator random) {
    return 1 + random.nextInt(2 * mean - 1);
  }

  /** Section 4.2: a client that queries and hands off independently. */
  private final class User {
    private final Scopecast client;
    private final RandomGenerator moves;
    private final RandomGenerator asks;
    private int column;
    private int row;

    User(Scopecast client, int column, int row, RandomGenerator moves, RandomGenerator asks) {
      this.client = client;
      this.column = column;
      this.row = row;
      this.moves = moves;
      this.asks = asks;
    }

    void start() {
      arrive();
      rest();
    }

    private void arrive() {
      client.moveTo(grid.center(grid.number(firstColumn + column, row)), Velocity.NONE);
      world.after(Draws.exponential(moves, residence), this::move);
    }

    private void move() {
      int direction = moves.nextInt(6);
      int rowStep = direction / 2 - 1;
      // Sideways is a step either way. Up or down, odd rows lean east and even rows west.
      int columnStep = rowStep == 0 ? direction % 2 * 2 - 1 : direction % 2 + row % 2 - 1;
      column = Math.floorMod(column + columnStep, columns);
      row = Math.floorMod(row + rowStep, rows);
      arrive();
    }

    private void rest() {
      double thinking = Draws.exponential(asks, think);
      if (asks.nextDouble() < StrictMath.pow(1 - disconnectionChance, thinking / period)) {
        world.after(thinking, this::query);
        return;
      }
      client.goOffline();
      world.after(
          Draws.exponential(asks, disconnection),
          () -> {
            client.goOnline();
            query();
          });
    }

    private void query() {
      ask(around(MEAN_ITEMS_PER_QUERY, asks), Freshness.STRICT);
    }

    /** The first item waits for the next report, which then vouches for the rest. */
    private void ask(int itemsLeft, Freshness freshness) {
      world.whenAnswered(
          client.askAsync(database.pick(asks), freshness),
          answer -> {
            itemsAsked++;
            misses += answer.fromCache() ? 0 : 1;
            if (itemsLeft > 1) {
              ask(itemsLeft - 1, Freshness.OFFLINE);
            } else {
              queries++;
              rest();
            }
          });
    }
  }
}
