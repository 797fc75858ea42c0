package io.scopecast.cellservice;

import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.serverwire.Encoded;
import io.scopecast.v1.SubscribeResponse;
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
      lastEncoded = Encoded.notice(notice);
    }
    meters.record(notice, lastEncoded.getSerializedSize());
    return lastEncoded;
  }
}
