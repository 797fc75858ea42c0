package io.scopecast.engine.schedule;

import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.protocol.MessageSizes;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One cell's link: it carries one answer at a time, and a report interrupts that. A query is passed
 * on only when its turn comes, so that its answer is as new as it can be. Confined to the loop.
 */
final class Downlink {
  /** What all of a service's links share. */
  record Shared(
      EventLoop loop, DownlinkSettings settings, MessageSizes sizes, RandomGenerator random) {}

  /** A query that is waiting or being served. */
  static final class Job {
    final QueryApi answers;
    final QueryRequest request;
    final Sink<QueryReply> sink;
    private Cancellable lookup = Cancellable.NOTHING;
    private @Nullable QueryReply reply;

    Job(QueryApi answers, QueryRequest request, Sink<QueryReply> sink) {
      this.answers = answers;
      this.request = request;
      this.sink = sink;
    }
  }

  private final Shared shared;
  private final Runnable onIdle;
  private final Set<Job> favoured = new LinkedHashSet<>();
  private final Set<Job> others = new LinkedHashSet<>();
  private @Nullable Job serving;
  private long busyUntil = EventLoop.NEVER;
  private boolean timerSet;

  Downlink(Shared shared, Runnable onIdle) {
    this.shared = shared;
    this.onIdle = onIdle;
  }

  int queued() {
    return favoured.size() + others.size();
  }

  void submit(Job job, boolean isFavoured) {
    (isFavoured ? favoured : others).add(job);
    proceed();
  }

  /** An answer that is already on the air runs to its end. */
  void cancel(Job job) {
    favoured.remove(job);
    others.remove(job);
    if (job.equals(serving) && job.reply == null) {
      job.lookup.cancel();
      serving = null;
    }
    proceed();
  }

  /** Takes the link for a report at once, which puts off whatever else it carries. */
  void preempt(int bytes) {
    occupy(bytes);
    proceed();
  }

  private void occupy(int bytes) {
    busyUntil = Math.max(busyUntil, shared.loop().nanoTime()) + shared.settings().nanosFor(bytes);
  }

  /** Does whatever is due, and arranges to be called when more is. */
  private void proceed() {
    long wait = busyUntil - shared.loop().nanoTime();
    if (wait > 0) {
      if (!timerSet) {
        timerSet = true;
        shared.loop().schedule(wait, this::onTimer);
      }
      return;
    }
    if (serving != null && serving.reply != null) {
      serving.sink.send(serving.reply);
      serving = null;
    }
    if (serving == null && queued() > 0) {
      serve(next());
    } else if (serving == null) {
      onIdle.run();
    }
  }

  private void onTimer() {
    timerSet = false;
    proceed();
  }

  private Job next() {
    boolean favouredFirst =
        !favoured.isEmpty()
            && (others.isEmpty()
                || shared.random().nextDouble() < shared.settings().higherFirstProb());
    Iterator<Job> queue = (favouredFirst ? favoured : others).iterator();
    Job job = queue.next();
    queue.remove();
    return job;
  }

  private void serve(Job job) {
    serving = job;
    job.lookup =
        job.answers.query(
            job.request,
            Sink.of(
                reply ->
                    whileServing(
                        job,
                        () -> {
                          job.reply = reply;
                          occupy(shared.sizes().of(reply));
                        }),
                failure ->
                    whileServing(
                        job,
                        () -> {
                          serving = null;
                          job.sink.fail(failure);
                        })));
  }

  private void whileServing(Job job, Runnable step) {
    shared
        .loop()
        .execute(
            () -> {
              if (job.equals(serving)) {
                step.run();
                proceed();
              }
            });
  }
}
