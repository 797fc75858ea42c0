package io.scopecast.wire;

import static java.util.Objects.requireNonNull;

import io.grpc.Status;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.query.Question;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Times queries by kind and outcome. Layer names stay out of the labels: callers choose them. */
public final class QueryTimers {
  private record Labels(String kind, Status.Code outcome) {}

  private final MeterRegistry registry;
  private final String name;
  private final Map<Labels, Timer> timers = new ConcurrentHashMap<>();

  private final Map<QueryReply.Form, DistributionSummary> answerBytes =
      new EnumMap<>(QueryReply.Form.class);

  public QueryTimers(MeterRegistry registry, String name) {
    this.registry = registry;
    this.name = name;
    timer(new Labels("nearest", Status.Code.OK));
    for (QueryReply.Form form : QueryReply.Form.values()) {
      answerBytes.put(
          form,
          DistributionSummary.builder(name + ".answer")
              .description("Size of each answer sent over gRPC; an unchanged one confirms a check")
              .baseUnit("bytes")
              .tag("form", form.name().toLowerCase(Locale.ROOT))
              .register(registry));
    }
  }

  /** The question is null if the request could not be decoded. */
  public void onQuery(@Nullable Question question, Status.Code outcome, long nanos) {
    timer(new Labels(question == null ? "malformed" : question.kind(), outcome))
        .record(nanos, TimeUnit.NANOSECONDS);
  }

  public void onAnswer(QueryReply.Form form, int bytes) {
    requireNonNull(answerBytes.get(form)).record(bytes);
  }

  private Timer timer(Labels labels) {
    return timers.computeIfAbsent(
        labels,
        key ->
            Latencies.timer(name, "Time from a query's arrival to its response")
                .tags("kind", key.kind(), "status", key.outcome().name())
                .register(registry));
  }
}
