package io.scopecast.cellservice;

import com.google.protobuf.InvalidProtocolBufferException;
import io.scopecast.core.protocol.Notice;
import io.scopecast.v1.SubscribeResponse;
import io.scopecast.wire.NoticeCodec;
import org.jspecify.annotations.Nullable;

/** Encodes notices for gRPC, a report only once however many subscribers it goes to. */
final class NoticeEncoder {
  private final NoticeMeters meters;
  private @Nullable Notice lastNotice;
  private SubscribeResponse lastEncoded = SubscribeResponse.getDefaultInstance();

  NoticeEncoder(NoticeMeters meters) {
    this.meters = meters;
  }

  /** A broadcast hands the same instance to one subscriber after another. */
  @SuppressWarnings("ReferenceEquality")
  synchronized SubscribeResponse encode(Notice notice) {
    if (notice != lastNotice) {
      lastNotice = notice;
      lastEncoded = frozen(NoticeCodec.encode(notice));
    }
    meters.record(notice, lastEncoded.getSerializedSize());
    return lastEncoded;
  }

  /** The same bytes on the wire, held as an opaque field that costs only a copy to send again. */
  private static SubscribeResponse frozen(SubscribeResponse response) {
    try {
      return SubscribeResponse.newBuilder()
          .setUnknownFields(com.google.protobuf.UnknownFieldSet.parseFrom(response.toByteString()))
          .build();
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException(e);
    }
  }
}
