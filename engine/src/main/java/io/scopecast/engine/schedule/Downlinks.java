package io.scopecast.engine.schedule;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.space.Velocity;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.protocol.MessageSizes;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.random.RandomGenerator;

/** Queues each query on the link of its cell. A link exists only while it is busy. */
public final class Downlinks {
  private final CellGrid grid;
  private final Downlink.Shared shared;
  private final DownlinkSettings settings;

  /** Confined to the loop. */
  private final Map<Integer, Downlink> links = new HashMap<>();

  private final AtomicInteger unanswered = new AtomicInteger();
  private final LongAdder crossings = new LongAdder();
  private final LongAdder recrossings = new LongAdder();

  public Downlinks(
      CellGrid grid,
      EventLoop loop,
      DownlinkSettings settings,
      MessageSizes sizes,
      RandomGenerator random) {
    this.grid = grid;
    this.settings = settings;
    this.shared = new Downlink.Shared(loop, settings, sizes, random);
  }

  /** Puts the query to {@code answers} when its turn comes. */
  public Cancellable query(QueryApi answers, QueryRequest request, Sink<QueryReply> reply) {
    int handoffs = request.hints().handoffs();
    if (handoffs == 1 || handoffs == 2) {
      (handoffs == 1 ? crossings : recrossings).increment();
    }
    if (settings.bytesPerSecond() == 0) {
      return answers.query(request, reply);
    }
    int cell = grid.cellAt(request.position());
    AtomicBoolean open = new AtomicBoolean(true);
    Runnable close = () -> unanswered.addAndGet(open.getAndSet(false) ? -1 : 0);
    unanswered.incrementAndGet();
    Downlink.Job job =
        new Downlink.Job(
            answers,
            request,
            Sink.of(
                answer -> {
                  close.run();
                  reply.send(answer);
                },
                failure -> {
                  close.run();
                  reply.fail(failure);
                }));
    shared.loop().execute(() -> submit(cell, job));
    return () -> {
      close.run();
      shared.loop().execute(() -> linkOf(cell).cancel(job));
    };
  }

  /** Charges a cell's link for a notice, which goes ahead of all answers. Call it on the loop. */
  public void onNotice(int cell, Notice notice) {
    if (settings.bytesPerSecond() > 0) {
      linkOf(cell).preempt(shared.sizes().of(notice));
    }
  }

  /** The queries that are waiting for a link, or on one. */
  public int queued() {
    return unanswered.get();
  }

  /** The paper's cross number: queries whose client handed off before it had the answer. */
  public long crossings() {
    return crossings.sum();
  }

  /** The paper's recross number: those whose client did so more than once. */
  public long recrossings() {
    return recrossings.sum();
  }

  private void submit(int cell, Downlink.Job job) {
    Downlink link = linkOf(cell);
    if (link.queued() >= settings.maxQueued()) {
      job.sink.fail(
          new ScopecastException(
              ScopecastException.Code.RESOURCE_EXHAUSTED,
              "the cell's queue is full, with " + settings.maxQueued() + " queries"));
    } else {
      boolean handedOff = job.request.hints().handoffs() > 0;
      link.submit(
          job, settings.scheduler().favours(handedOff, () -> leavesSoon(cell, job.request)));
    }
  }

  private boolean leavesSoon(int cell, QueryRequest request) {
    Velocity velocity = request.hints().velocity();
    double distance = velocity.speed() * settings.urgentWithin().toNanos() / 1e9;
    return distance > 0
        && !grid.cell(cell)
            .boundary()
            .contains(grid.space().move(request.position(), velocity.heading(), distance));
  }

  private Downlink linkOf(int cell) {
    return links.computeIfAbsent(cell, key -> new Downlink(shared, () -> links.remove(cell)));
  }
}
