package io.scopecast.benchmarks;

import io.scopecast.client.Answer;
import io.scopecast.client.ClientListener;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.emulator.Trips;
import io.scopecast.formats.Trace;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Clients of one kind that follow their traces at the traces' own pace, in virtual time, and what
 * they cost beside polling at the same fixes.
 */
final class Rides implements ClientListener {
  /** Tells whether an answer is right. */
  interface Judge {
    boolean isRight(Answer answer);
  }

  final Meter meter = new Meter();
  final Meter polling = new Meter();
  long fixes;
  long wrong;
  long requests;
  long checks;
  long refetches;
  long needlessRefetches;

  private final VirtualServer server;
  private final Query query;
  private final Duration bound;
  private final boolean watches;
  private final Judge judge;

  Rides(VirtualServer server, Query query, Duration bound, boolean watches, Judge judge) {
    this.server = server;
    this.query = query;
    this.bound = bound;
    this.watches = watches;
    this.judge = judge;
  }

  static Duration length(Trace trace) {
    return Duration.between(
        trace.fixes().get(0).time(), trace.fixes().get(trace.fixes().size() - 1).time());
  }

  /** Starts a client with an empty cache, which closes a second after its last fix. */
  void start(Trace trace) {
    Scopecast client =
        Scopecast.builder()
            .freshness(Freshness.bounded(bound))
            .listener(this)
            .simulate(
                Space.EARTH,
                CellDirectory.of(meter.connect(server.cell)),
                server.loop,
                server.random);
    new Ride(client, trace).fix(0);
  }

  /** All packets, as a share of polling's. */
  double share() {
    return (double) meter.packetBytes / (double) polling.packetBytes;
  }

  @Override
  public void onRequest(Query asked) {
    requests++;
  }

  @Override
  public void onCheck(Query asked) {
    checks++;
  }

  @Override
  public void onRefetch(Query asked, boolean needless) {
    refetches++;
    needlessRefetches += needless ? 1 : 0;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback takes every outcome.
  private final class Ride {
    private final Scopecast client;
    private final Trace trace;
    private List<Feature> latest = List.of();

    Ride(Scopecast client, Trace trace) {
      this.client = client;
      this.trace = trace;
      if (watches) {
        client.watch(query, this::onAnswer);
      }
    }

    void fix(int index) {
      Fix fix = trace.fixes().get(index);
      client.moveTo(fix.position(), Trips.stepOf(trace, index).velocity());
      if (!watches) {
        client.askAsync(query).whenComplete((answer, failure) -> onAnswer(answer));
      }
      // By then this fix has its answer, since the virtual network takes no time.
      server.loop.schedule(1, () -> poll(fix.position()));
      if (index + 1 < trace.fixes().size()) {
        long nanos = Duration.between(fix.time(), trace.fixes().get(index + 1).time()).toNanos();
        server.loop.schedule(Math.max(2, nanos), () -> fix(index + 1));
      } else {
        server.loop.schedule(Duration.ofSeconds(1).toNanos(), client::close);
      }
    }

    /** A call that failed counts as wrong. */
    private void onAnswer(@Nullable Answer answer) {
      wrong += answer != null && judge.isRight(answer) ? 0 : 1;
      latest = answer == null ? latest : answer.features();
    }

    private void poll(Position position) {
      fixes++;
      polling.onPoll(query, position, latest);
    }
  }
}
