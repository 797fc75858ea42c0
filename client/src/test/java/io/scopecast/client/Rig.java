package io.scopecast.client;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerExport;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.CellApi;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.data.FlakyStore;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.serverwire.WireSizes;
import io.scopecast.testkit.BruteForce;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * A real replica and cell host in virtual time, behind a link whose messages a test can hold up.
 */
final class Rig implements CellApi {
  final VirtualLoop loop = new VirtualLoop();
  final Random random = new Random(1);
  final FlakyStore store = new FlakyStore(new MemoryStore(random));
  final Replica replica;
  final CellHost host;
  final SimpleMeterRegistry meters = new SimpleMeterRegistry();
  final Valve replies = new Valve();
  final Valve notices = new Valve();
  final List<Sink<Notice>> streams = new ArrayList<>();
  final List<Long> subscribedAt = new ArrayList<>();
  final List<Subscription> subscriptions = new ArrayList<>();
  final List<Notice> sent = new ArrayList<>();
  final List<QueryRequest> requests = new ArrayList<>();
  final List<QueryReply> received = new ArrayList<>();
  final CellGrid grid;
  boolean streamsReady = true;
  long reports;

  /** Lets messages through, or keeps them until it is opened. */
  static final class Valve {
    private final List<Runnable> held = new ArrayList<>();
    private boolean closed;

    void close() {
      closed = true;
    }

    void open() {
      closed = false;
      held.forEach(Runnable::run);
      held.clear();
    }

    void discard() {
      held.clear();
    }

    void pass(Runnable delivery) {
      if (closed) {
        held.add(delivery);
      } else {
        delivery.run();
      }
    }
  }

  Rig() {
    this(CellSettings.DEFAULT);
  }

  Rig(CellSettings settings) {
    this(settings, S2Grid.DEFAULT, grid());
  }

  Rig(CellSettings settings, CellGrid grid, List<Feature> sites) {
    this.grid = grid;
    replica = new Replica(grid, store, loop, Replica.Settings.DEFAULT);
    host = new CellHost(grid, replica, loop, settings, new WireSizes(), random);
    replica.apply(new Edit.Import("sites", LayerKind.POINTS, sites));
    run(1);
  }

  /** A site named after its coordinates at every whole degree from 0 to 9. */
  private static List<Feature> grid() {
    return IntStream.range(0, 100)
        .mapToObj(i -> site(i / 10 + "," + i % 10, i / 10, i % 10))
        .toList();
  }

  Scopecast client() {
    return client(Scopecast.builder());
  }

  /** A client as in the papers and the first release, which hears of every change at once. */
  Scopecast broadcastClient() {
    return client(Scopecast.builder().broadcast());
  }

  /** Lets the default bound pass, after which any client has every earlier write. */
  void passBound() {
    run(5_001);
  }

  Scopecast client(Scopecast.Builder builder) {
    return builder
        .listener(new ClientMetrics(meters))
        .simulate(grid.space(), CellDirectory.of(this), loop, random);
  }

  void run(long millis) {
    loop.advance(Duration.ofMillis(millis));
  }

  long put(String id, double lon, double lat) {
    return replica.apply(Edit.put("sites", site(id, lon, lat))).version().revision();
  }

  /** Asks for the nearest site, which must be known within a millisecond. */
  Answer nearest(Scopecast client, double lon, double lat) {
    client.moveTo(at(lon, lat));
    return soon(client.askAsync(Query.nearest("sites")));
  }

  Answer ask(Scopecast client, Query query, Position position) {
    client.moveTo(position);
    return soon(client.askAsync(query));
  }

  /** The features in the range pages received since this was last asked. */
  List<Feature> takeFetched() {
    List<Feature> fetched =
        received.stream()
            .flatMap(r -> r.pages().stream())
            .flatMap(page -> page.features().stream())
            .toList();
    received.clear();
    return fetched;
  }

  List<Feature> bruteForce(Query query, Position position) {
    LayerExport layer = replica.export(query.layer());
    return BruteForce.answer(grid.space(), layer.layer().kind(), layer.features(), query, position);
  }

  <T> T soon(CompletableFuture<T> result) {
    run(1);
    assertThat(result).isDone();
    return result.join();
  }

  void breakStreams() {
    streams.forEach(
        s -> s.fail(new ScopecastException(ScopecastException.Code.UNAVAILABLE, "cut")));
    streams.clear();
  }

  long count(String name, String... tags) {
    return (long)
        meters.find("scopecast.client." + name).tags(tags).counters().stream()
            .mapToDouble(Counter::count)
            .sum();
  }

  static String id(Answer answer) {
    return answer.first().orElseThrow().id();
  }

  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    requests.add(request);
    return host.query(
        request,
        Sink.of(
            message -> {
              received.add(message);
              replies.pass(() -> reply.send(message));
            },
            reply::fail));
  }

  @Override
  public Cancellable subscribe(Subscription subscription, Sink<Notice> sink) {
    streams.add(sink);
    subscriptions.add(subscription);
    subscribedAt.add(loop.nanoTime());
    return host.subscribe(
        subscription,
        new Sink<>() {
          @Override
          public void send(Notice notice) {
            sent.add(notice);
            reports += notice instanceof Notice.Report ? 1 : 0;
            notices.pass(() -> sink.send(notice));
          }

          @Override
          public void fail(ScopecastException failure) {
            sink.fail(failure);
          }

          @Override
          public boolean isReady() {
            return streamsReady;
          }
        });
  }

  /**
   * Writes down all that a watch tells: the id of each answer's first feature, and its troubles.
   */
  static Watch.Listener recorder(List<String> heard) {
    return new Watch.Listener() {
      @Override
      public void onAnswer(Answer answer) {
        heard.add(id(answer));
      }

      @Override
      public void onStale(ScopecastException cause) {
        heard.add("stale: " + cause.getMessage());
      }

      @Override
      public void onFresh() {
        heard.add("fresh");
      }

      @Override
      public void onError(ScopecastException failure) {
        heard.add(failure.code() + ": " + failure.getMessage());
      }
    };
  }
}
