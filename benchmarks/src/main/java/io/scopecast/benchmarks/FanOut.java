package io.scopecast.benchmarks;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.grpc.ManagedChannel;
import io.scopecast.auth.Credentials;
import io.scopecast.client.ClientListener;
import io.scopecast.client.Scopecast;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.wire.Channels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;

/**
 * How soon an edit reaches one of many subscribed clients, and what they cost the server.
 *
 * <p>Each client is the real library, and watches the point that it stands on. The time runs from
 * sending an edit of that point until the watch has the new answer, so it also holds the commit,
 * and the query that follows the invalidation.
 */
final class FanOut {
  private static final int EDITS_PER_SECOND = 100;

  /** Any further subscribers are {@link BareSubscriber}s, whose points are not edited. */
  private static final int MAX_REAL_CLIENTS = 10_000;

  private static final int WRITERS = 4;
  private static final int JOINING_AT_ONCE = 100;
  private static final int ROUNDS = 15;
  private static final String SENT_AT = "sent_at";
  private static final Query NEAREST = Query.nearest("points");

  private final Servers servers;
  private final List<Feature> watched;
  private final List<Scopecast> clients = new ArrayList<>();
  private final List<ManagedChannel> channels = new ArrayList<>();
  private final Histogram nanos = new ConcurrentHistogram(3);
  private final LongAdder receivedBytes = new LongAdder();
  private final BareSubscriber.Tally bare = new BareSubscriber.Tally();
  private int edits;

  private FanOut(Servers servers, List<Feature> watched) {
    this.servers = servers;
    this.watched = new ArrayList<>(watched);
  }

  static ObjectNode run(Options options) throws Exception {
    List<Feature> points = options.features(LayerKind.POINTS);
    Random random = new Random(1);
    List<Feature> watched =
        IntStream.range(0, options.clients)
            .mapToObj(
                i ->
                    Feature.of(
                        "watched-" + i,
                        Load.somewhereAt(points.get(random.nextInt(points.size())), random)))
            .toList();
    try (Scratch scratch = new Scratch();
        Servers servers = Servers.standalone(scratch)) {
      servers.admin.apply(
          new Edit.Import(
              NEAREST.layer(),
              LayerKind.POINTS,
              Stream.concat(points.stream(), watched.stream()).toList()));
      FanOut fanOut = new FanOut(servers, watched);
      try {
        return fanOut.measure(scratch, options);
      } finally {
        fanOut.clients.forEach(Scopecast::close);
        fanOut.channels.forEach(ManagedChannel::shutdownNow);
      }
    }
  }

  private ObjectNode measure(Scratch scratch, Options options) throws Exception {
    long emptyHeap = servers.liveHeapBytes(scratch);
    Options.note("Connecting…");

    connect(options.clientsPerConnection);

    Options.note("Editing…");
    watched.subList(clients.size(), watched.size()).clear();
    Collections.shuffle(watched, new Random(1));
    // Moving all these clients to the old generation would otherwise pause them in a round.
    System.gc();
    // The JVMs take a minute to compile the path of an edit.
    awaitSeen(edit(options.rounds(2 * ROUNDS)));
    nanos.reset();
    bare.longestGapNanos.reset();
    receivedBytes.reset();
    Duration used = servers.cellProcessorTime();
    long start = System.nanoTime();
    int made = edit(options.rounds(ROUNDS));
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    double cores = (double) servers.cellProcessorTime().minus(used).toMillis() / 1e3 / seconds;
    double bytesPerSecond = receivedBytes.doubleValue() / seconds;
    long longestGap = bare.longestGapNanos.get();
    awaitSeen(made);
    ScopecastException lost = bare.failure;
    if (lost != null) {
      throw lost;
    }
    return Options.figures()
        .put("clients", options.clients)
        .put("real_clients", clients.size())
        .put("others_longest_gap_millis", Options.rounded((double) longestGap / 1e6))
        .put("connections", channels.size())
        .put("edits", made)
        .put("p50_millis", Options.rounded((double) nanos.getValueAtPercentile(50) / 1e6))
        .put("p99_millis", Options.rounded((double) nanos.getValueAtPercentile(99) / 1e6))
        .put("max_millis", Options.rounded((double) nanos.getMaxValue() / 1e6))
        .put("server_cores", Options.rounded(cores))
        .put("bytes_per_client_second", Options.rounded(bytesPerSecond / clients.size()))
        .put(
            "server_heap_bytes_per_client",
            (servers.liveHeapBytes(scratch) - emptyHeap) / options.clients);
  }

  private void connect(int clientsPerConnection) throws InterruptedException {
    Scopecast.Builder builder =
        Scopecast.builder()
            .listener(
                new ClientListener() {
                  @Override
                  public void onBytesReceived(long bytes) {
                    receivedBytes.add(bytes);
                  }
                });
    Semaphore joining = new Semaphore(JOINING_AT_ONCE);
    for (int i = 0; i < watched.size(); i++) {
      Feature point = watched.get(i);
      if (!joining.tryAcquire(1, TimeUnit.MINUTES)) {
        throw new IllegalStateException("only " + i + " clients could connect; see ulimit -n");
      }
      if (i % clientsPerConnection == 0) {
        channels.add(Channels.quietOpener(Credentials.NONE).apply(servers.cell.address()));
      }
      ManagedChannel channel = channels.get(channels.size() - 1);
      if (i >= MAX_REAL_CLIENTS) {
        BareSubscriber.join(channel, NEAREST, point.position(), bare, joining::release);
        continue;
      }
      Scopecast client = builder.connect(servers.cell.address(), address -> channel);
      clients.add(client);
      client.moveTo(point.position());
      client.watch(
          NEAREST,
          answer -> {
            if (answer.features().get(0).properties().get(SENT_AT) instanceof Value.Whole sentAt) {
              nanos.recordValue(System.nanoTime() - sentAt.value());
            } else {
              joining.release();
            }
          });
    }
  }

  /** Edits at a steady rate, and returns how many edits that was. */
  private int edit(Duration time) throws InterruptedException, ExecutionException {
    int count = (int) (time.toMillis() * EDITS_PER_SECOND / 1_000);

    ExecutorService writers = Executors.newFixedThreadPool(WRITERS);
    try {
      List<Future<?>> writes = new ArrayList<>();
      long start = System.nanoTime();
      for (int i = 0; i < count; i++) {
        long due = start + i * 1_000_000_000L / EDITS_PER_SECOND;
        TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
        // Counting from when it was due charges a slow commit for the edits that it holds up.
        Edit edit =
            Edit.put(
                NEAREST.layer(),
                watched.get(edits++ % watched.size()).with(SENT_AT, Value.of(due)));
        writes.add(writers.submit(() -> servers.admin.apply(edit)));
      }
      for (Future<?> write : writes) {
        write.get();
      }
    } finally {
      writers.shutdownNow();
    }
    return count;
  }

  private void awaitSeen(int count) throws InterruptedException {
    for (int waits = 0; nanos.getTotalCount() < count; waits++) {
      if (waits == 300) {
        throw new IllegalStateException(
            "of " + count + " edits, the clients saw " + nanos.getTotalCount());
      }
      Thread.sleep(100);
    }
  }
}
