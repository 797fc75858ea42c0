package io.scopecast.cellservice;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.report.ReportScheme;
import io.scopecast.v1.SubscribeResponse;
import io.scopecast.wire.LocationCodec;
import io.scopecast.wire.NoticeCodec;
import org.jspecify.annotations.Nullable;

/** Encodes notices, a report only once however many subscribers it goes to, and measures them. */
final class NoticeEncoder {
  private final DistributionSummary reportBytes;
  private final DistributionSummary welcomeBytes;
  private final DistributionSummary locationBytes;
  private final Counter redirects;
  private final Counter resets;
  private @Nullable Notice lastNotice;
  private SubscribeResponse lastEncoded = SubscribeResponse.getDefaultInstance();

  NoticeEncoder(MeterRegistry registry, ReportScheme scheme) {
    reportBytes =
        sizes("report", "Size of each report sent")
            .tag("scheme", scheme.toString())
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

  /** A broadcast hands the same instance to one subscriber after another. */
  @SuppressWarnings("ReferenceEquality")
  synchronized SubscribeResponse encode(Notice notice) {
    if (notice != lastNotice) {
      lastNotice = notice;
      lastEncoded = frozen(NoticeCodec.encode(notice));
    }
    measure(notice, lastEncoded.getSerializedSize());
    return lastEncoded;
  }

  private void measure(Notice notice, int bytes) {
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

  /** The same bytes on the wire, held as an opaque field that costs only a copy to send again. */
  private static SubscribeResponse frozen(SubscribeResponse response) {
    try {
      return SubscribeResponse.newBuilder()
          .setUnknownFields(UnknownFieldSet.parseFrom(response.toByteString()))
          .build();
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException(e);
    }
  }
}
