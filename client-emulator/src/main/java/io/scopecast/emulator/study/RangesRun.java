package io.scopecast.emulator.study;

import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.cache.CacheCosts;
import io.scopecast.client.cache.EvictionPolicy;
import io.scopecast.client.cache.Policies;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.space.Position;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.SquareGrid;
import io.scopecast.engine.layer.Effort;
import io.scopecast.engine.layer.LayerIndex;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** One run of {@link RangesStudy}. */
final class RangesRun {
  private static final String LAYER = "tuples";
  private static final int MAX_KEPT_RELATIONS = 3;

  /** A hair short, so that queries side by side share no edge, as on the paper's integers. */
  private static final double SIDE = RangeTrip.SELECTION - 1 / 1024.0;

  /** Indexing a relation takes longer than a run, so runs share them; they never change. */
  private static final Map<Integer, LayerIndex> RELATIONS = new LinkedHashMap<>();

  private final Settings settings;
  private final long seed;
  private final int size;
  private final SquareGrid grid;
  private final DiskModel disk;
  private final List<Position> trip;
  private final int cacheBytes;
  private final Query.Within query = Query.withinBox(LAYER, SIDE, SIDE);
  private double seconds;
  private long fetched;
  private int answered;

  RangesRun(Settings settings, long seed) {
    this.settings = settings;
    this.seed = seed;
    this.size = settings.whole("size", 100, 1_000);
    this.grid = new SquareGrid(1, 1, size + 1, 1);
    this.disk = new DiskModel(size, settings.whole("indexed", 0, 1) == 1);
    this.trip =
        settings.choice("trip", RangeTrip.class).positions(settings, new SplittableRandom(seed));
    this.cacheBytes = 1_024 * settings.whole("cache-kb", 0, 1 << 20);
  }

  Map<String, Double> run() {
    EvictionPolicy policy = Policies.named(settings.text("policy"));
    Map<String, Double> measures = new LinkedHashMap<>();
    if (settings.choice("caching", RangesStudy.Caching.class) == RangesStudy.Caching.SEMANTIC) {
      runClient(policy);
      measures.put(
          "hit_ratio",
          1 - (double) fetched / trip.size() / (RangeTrip.SELECTION * RangeTrip.SELECTION));
    } else if (policy.equals(Policies.LRU) || policy.equals(Policies.MRU)) {
      PageCache cache = new PageCache(disk, cacheBytes, policy.equals(Policies.MRU));
      trip.forEach(
          position ->
              seconds += cache.secondsFor(query.range().geometry().bind(grid.space(), position)));
    } else {
      throw new IllegalArgumentException("a cache of pages takes --policy lru or mru");
    }
    measures.put("response_ms", 1_000 * seconds / trip.size());
    return measures;
  }

  private void runClient(EvictionPolicy policy) {
    World world = new World(grid, World.RARELY, seed);
    world.replica.apply(new Edit.CreateLayer(LAYER, LayerKind.POINTS));
    LayerIndex relation = relation(grid, size);
    QueryApi fromDisk =
        (request, sink) -> {
          QueryReply empty = world.replica.answer(request);
          List<RangeFetch.Page> pages =
              relation.fetch((RangeFetch) request.question(), Effort.unlimited());
          int pagesRead = disk.pagesFor(pages.stream().map(RangeFetch.Page::box).toList()).length;
          QueryReply reply =
              new QueryReply(empty.layerId(), empty.answer(), pages, empty.version(), 0, null);
          fetched += tuples(reply);
          double work =
              disk.readSeconds(pagesRead)
                  + disk.scanSeconds(pagesRead)
                  + disk.protocolSeconds(tuples(reply) * DiskModel.TUPLE_BYTES);
          return world.after(work, () -> sink.send(reply));
        };
    world.start(
        new ModelServer(world.replica, fromDisk),
        World.cells(World.RARELY, World.firstComeFirstServed(DiskModel.LINK_BYTES_PER_SECOND)),
        new AnswerSizes(reply -> tuples(reply) * DiskModel.TUPLE_BYTES),
        0);
    ask(
        world,
        world.client(
            Scopecast.builder()
                .freshness(Freshness.OFFLINE)
                .policy(policy)
                .costs(CacheCosts.paper(DiskModel.TUPLE_BYTES, 4, 4))
                .cacheBytes(cacheBytes)));
    world.runUntil(() -> answered == trip.size());
  }

  private void ask(World world, Scopecast client) {
    double askedAt = world.seconds();
    client.moveTo(trip.get(answered));
    world.whenAnswered(
        client.askAsync(query),
        answer -> {
          seconds += world.seconds() - askedAt;
          if (++answered < trip.size()) {
            world.after(1, () -> ask(world, client));
          }
        });
  }

  private static int tuples(QueryReply reply) {
    return reply.pages().stream().mapToInt(page -> page.features().size()).sum();
  }

  private static synchronized LayerIndex relation(CellGrid grid, int size) {
    if (!RELATIONS.containsKey(size) && RELATIONS.size() == MAX_KEPT_RELATIONS) {
      RELATIONS.remove(RELATIONS.keySet().iterator().next());
    }
    IntFunction<Feature> tuple =
        i -> Feature.of("" + i, new Position(1 + i % size, 1 + Math.floorDiv(i, size)));
    return RELATIONS.computeIfAbsent(
        size,
        key ->
            LayerIndex.of(
                grid, LayerKind.POINTS, IntStream.range(0, size * size).mapToObj(tuple).toList()));
  }
}
