package io.scopecast.engine.cell;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Head;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.LogUpdate;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepeatedAnswersTest {
  private static final Query.Nearest NEAREST = Query.nearest("sites");

  private final VirtualLoop loop = new VirtualLoop();
  private final Random random = new Random(1);
  private final Replica replica =
      new Replica(S2Grid.DEFAULT, new MemoryStore(random), loop, Replica.Settings.DEFAULT);
  private final List<String> asked = new ArrayList<>();
  private final Map<String, Feature> sites = new TreeMap<>();
  private boolean losesHeads;
  private boolean refusesHeads;
  private Duration logDelay = Duration.ZERO;

  private final DataApi remote =
      new DataApi() {
        @Override
        public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
          asked.add(request.question().kind());
          boolean isHead = request.question() instanceof Head;
          if (isHead && refusesHeads) {
            reply.fail(
                new ScopecastException(
                    ScopecastException.Code.INVALID_ARGUMENT, "the kind of query is required"));
          } else if (!(isHead && losesHeads)) {
            replica.query(
                request,
                Sink.of(answer -> loop.schedule(1_000_000, () -> reply.send(answer)), reply::fail));
          }
          return Cancellable.NOTHING;
        }

        @Override
        public Cancellable follow(Version since, Sink<LogUpdate> updates) {
          return replica.follow(
              since,
              Sink.of(
                  update -> loop.schedule(logDelay.toNanos(), () -> updates.send(update)),
                  updates::fail));
        }

        @Override
        public Cancellable locate(int grid, int cell, Version since, Sink<LocationReport> reply) {
          return replica.locate(grid, cell, since, reply);
        }
      };

  @BeforeEach
  void importSites() {
    IntStream.range(0, 60).forEach(i -> sites.put("" + i, Feature.of("" + i, anywhere())));
    replica.apply(new Edit.Import("sites", LayerKind.POINTS, List.copyOf(sites.values())));
  }

  /** Scopes of every size that the shelf tells apart. */
  private Position anywhere() {
    return Space.EARTH.move(
        Position.ofLonLat(179.99, 50), random.nextDouble(7), Math.pow(10, random.nextDouble(1, 5)));
  }

  private CellHost host(long bytes) {
    CellSettings usual = CellSettings.DEFAULT;
    CellSettings settings =
        new CellSettings(
            usual.reports(),
            usual.reportInterval(),
            usual.reportBytes(),
            20,
            usual.downlink(),
            usual.sharding(),
            bytes);
    CellHost host =
        new CellHost(S2Grid.DEFAULT, remote, loop, settings, CellHostTest.TEN_BYTES, random);
    loop.advance(Duration.ofMillis(1));
    return host;
  }

  private CompletableFuture<QueryReply> start(CellHost host, Query query, Position position) {
    CompletableFuture<QueryReply> reply = new CompletableFuture<>();
    host.query(
        new QueryRequest(query, position), Sink.of(reply::complete, reply::completeExceptionally));
    return reply;
  }

  private List<Feature> ask(CellHost host, Query query, Position position) {
    CompletableFuture<QueryReply> reply = start(host, query, position);
    loop.advance(Duration.ofMillis(5));
    assertThat(reply.getNow(null).version()).isEqualTo(replica.version());
    return reply.join().answer().features();
  }

  private List<Feature> closest(int k, Position position) {
    return sites.values().stream()
        .sorted(Features.closestTo(Space.EARTH, position))
        .limit(k)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 20})
  void everyAnswerIsThatOfTheLatestWriteHoweverLateTheLogIs(int logDelayMillis) {
    CellHost host = host(1 << 20);
    logDelay = Duration.ofMillis(logDelayMillis);
    for (int i = 0; i < 3_000; i++) {
      Position position = anywhere();
      int k = 1 + 2 * random.nextInt(2);
      if (i % 20 == 0) {
        Feature moved = Feature.of("" + random.nextInt(sites.size()), position);
        sites.put(moved.id(), moved);
        replica.apply(Edit.put("sites", moved));
      }
      assertThat(ask(host, NEAREST.count(k), position)).isEqualTo(closest(k, position));
    }
    assertThat(host.repeatedAnswers()).isGreaterThan(300);
  }

  @Test
  void queriesThatArriveTogetherShareOneExchange() {
    CellHost host = host(1 << 20);
    Position position = anywhere();
    ask(host, NEAREST, position);
    List<CompletableFuture<QueryReply>> replies =
        Stream.generate(() -> start(host, NEAREST, position)).limit(100).toList();
    loop.advance(Duration.ofMillis(5));
    assertThat(replies).allMatch(CompletableFuture::isDone);
    assertThat(asked).containsExactly("nearest", "head", "head");
  }

  @Test
  void aLayerThatIsDroppedIsNoLongerAnswered() {
    CellHost host = host(1 << 20);
    Position position = anywhere();
    ask(host, NEAREST, position);
    replica.apply(new Edit.DropLayer("sites"));
    loop.advance(Duration.ofMillis(5));
    assertThat(start(host, NEAREST, position)).isCompletedExceptionally();
  }

  @Test
  void aDataServerThatDoesNotTellItsVersionIsAskedTheQuery() {
    CellHost host = host(1 << 20);
    Position position = anywhere();
    ask(host, NEAREST, position);
    refusesHeads = true;
    assertThat(ask(host, NEAREST, position)).isEqualTo(closest(1, position));
    refusesHeads = false;
    losesHeads = true;
    CompletableFuture<QueryReply> reply = start(host, NEAREST, position);
    loop.advance(Duration.ofSeconds(2));
    assertThat(reply).isCompleted();
    assertThat(asked).containsExactly("nearest", "head", "nearest", "head", "nearest");
  }

  @Test
  void aBudgetTooSmallForAnAnswerKeepsNone() {
    CellHost host = host(100);
    Position position = anywhere();
    ask(host, NEAREST, position);
    ask(host, NEAREST, position);
    assertThat(asked).containsExactly("nearest", "nearest");
  }
}
