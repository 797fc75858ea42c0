package io.scopecast.cellservice;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.wire.LocationCodec;
import jakarta.inject.Singleton;

/** Counts what subscribers are sent, over gRPC and HTTP alike. */
@Singleton
final class NoticeMeters {
  private final DistributionSummary reportBytes;
  private final DistributionSummary welcomeBytes;
  private final DistributionSummary locationBytes;
  private final Counter redirects;
  private final Counter resets;

  NoticeMeters(MeterRegistry registry, CellServiceConfig config) {
    reportBytes =
        sizes("report", "Size of each report sent")
            .tag("scheme", config.reports().toString())
            .register(registry);
    welcomeBytes =
        sizes("welcome", "Size of each welcome sent, with what the client had missed")
            .register(registry);
    locationBytes =
        sizes("location.report", "Size of each location report sent").register(registry);
    redirects =
        Counter.builder("scopecast.cell.redirects")
            .description("Subscribers sent to another service")
            .register(registry);
    resets =
        Counter.builder("scopecast.cell.resets")
            .description("Subscribers told to drop their caches")
            .register(registry);
  }

  void record(Notice notice, int bytes) {
    if (notice instanceof Notice.Report report) {
      reportBytes.record(bytes);
      countReset(report);
    } else if (notice instanceof Notice.Welcome welcome) {
      welcomeBytes.record(bytes);
      locationBytes.record(LocationCodec.encode(welcome.location()).getSerializedSize());
      countReset(welcome.report());
    } else if (notice instanceof Notice.Renumbered) {
      locationBytes.record(bytes);
    } else {
      redirects.increment();
    }
  }

  private void countReset(Notice.Report report) {
    if (report.invalidation() instanceof Invalidation.Reset) {
      resets.increment();
    }
  }

  private static DistributionSummary.Builder sizes(String name, String description) {
    return DistributionSummary.builder("scopecast.cell." + name)
        .description(description)
        .baseUnit("bytes")
        .serviceLevelObjectives(24, 64, 256, 1_024, 4_096, 16_384);
  }
}
