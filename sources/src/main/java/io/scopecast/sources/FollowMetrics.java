package io.scopecast.sources;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.scopecast.core.admin.EditResult;

/** A follower's meters. */
final class FollowMetrics {
  private final Counter failures;
  private final Counter changes;
  private final Counter skipped;
  private volatile long currentAtNanos = System.nanoTime();
  private volatile long successAtMillis;

  FollowMetrics(MeterRegistry registry, String layer, Lease lease) {
    Tags tags = Tags.of("layer", layer);
    Gauge.builder(
            "scopecast.follow.layer.age.seconds",
            () -> lease.isHeld() ? (System.nanoTime() - currentAtNanos) / 1e9 : 0)
        .description("Time since the layer was last known to equal its source, or since the start")
        .tags(tags)
        .register(registry);
    Gauge.builder("scopecast.follow.last.success.timestamp.seconds", () -> successAtMillis / 1e3)
        .description("When the layer was last brought up to date; zero if never")
        .tags(tags)
        .register(registry);
    Gauge.builder("scopecast.follow.active", () -> lease.isHeld() ? 1 : 0)
        .description("Whether this follower holds the layer")
        .tags(tags)
        .register(registry);
    failures =
        Counter.builder("scopecast.follow.failures")
            .description("Attempts that failed")
            .tags(tags)
            .register(registry);
    changes =
        Counter.builder("scopecast.follow.changes")
            .description("Features added, changed or deleted")
            .tags(tags)
            .register(registry);
    skipped =
        Counter.builder("scopecast.follow.skipped.rows")
            .description("Unusable rows that were read")
            .tags(tags)
            .register(registry);
  }

  void onCurrent(long asOfNanos) {
    currentAtNanos = asOfNanos;
    successAtMillis = System.currentTimeMillis();
  }

  /** While another follower has the layer, this one is not behind. */
  void onStandby() {
    currentAtNanos = System.nanoTime();
  }

  void onWritten(EditResult result) {
    changes.increment((double) result.upserted() + result.deleted());
  }

  void onSkipped(long rows) {
    skipped.increment((double) rows);
  }

  void onFailure() {
    failures.increment();
  }
}
