package io.scopecast.cellservice;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.report.Invalidation;
import io.scopecast.v1.SubscribeResponse;
import io.scopecast.wire.NoticeCodec;
import org.jspecify.annotations.Nullable;

/** Encodes notices, a report only once however many subscribers it goes to, and measures them. */
final class NoticeEncoder {
  private final DistributionSummary reportBytes;
  private final Counter resets;
  private @Nullable Notice lastNotice;
  private SubscribeResponse lastEncoded = SubscribeResponse.getDefaultInstance();

  NoticeEncoder(MeterRegistry registry) {
    reportBytes =
        DistributionSummary.builder("scopecast.cell.report")
            .description("Size of each report sent to a subscriber")
            .baseUnit("bytes")
            .serviceLevelObjectives(24, 64, 256, 1_024, 4_096, 16_384)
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
    if (notice instanceof Notice.Report) {
      reportBytes.record(lastEncoded.getSerializedSize());
    }
    Notice last = notice instanceof Notice.Welcome welcome ? welcome.report() : notice;
    if (last instanceof Notice.Report report
        && report.invalidation() instanceof Invalidation.Reset) {
      resets.increment();
    }
    return lastEncoded;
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
