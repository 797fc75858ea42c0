package io.scopecast.client;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.scopecast.core.Samples;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.cell.CellHost;
import io.scopecast.core.cell.CellSettings;
import io.scopecast.core.data.Edit;
import io.scopecast.core.data.FlakyStore;
import io.scopecast.core.data.MemoryStore;
import io.scopecast.core.data.Replica;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.layer.LayerKind;
import io.scopecast.core.protocol.CellApi;
import io.scopecast.core.protocol.CellDirectory;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.protocol.Sink;
import io.scopecast.core.protocol.Subscription;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.core.time.Cancellable;
import io.scopecast.core.time.VirtualLoop;
import io.scopecast.wire.WireSizes;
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
  boolean streamsReady = true;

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
    replica = new Replica(Samples.GRID, store, loop, Replica.Settings.DEFAULT);
    host = new CellHost(Samples.GRID, replica, loop, settings, new WireSizes(), random);
    replica.apply(new Edit.Import("sites", LayerKind.POINTS, grid()));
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

  Scopecast client(Scopecast.Builder builder) {
    return builder
        .listener(new ClientMetrics(meters))
        .simulate(Space.EARTH, CellDirectory.of(this), loop, random);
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
    return host.query(
        request, Sink.of(message -> replies.pass(() -> reply.send(message)), reply::fail));
  }

  @Override
  public Cancellable subscribe(Subscription subscription, Sink<Notice> sink) {
    streams.add(sink);
    subscribedAt.add(loop.nanoTime());
    return host.subscribe(
        subscription,
        new Sink<>() {
          @Override
          public void send(Notice notice) {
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
}
