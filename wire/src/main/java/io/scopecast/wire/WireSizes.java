package io.scopecast.wire;

import io.scopecast.core.protocol.MessageSizes;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.protocol.QueryReply;
import java.util.List;

/** Measures messages as protobuf. */
public final class WireSizes implements MessageSizes {
  @Override
  public int of(QueryReply reply) {
    return QueryCodec.encode(reply, List.of()).getSerializedSize();
  }

  @Override
  public int of(Notice notice) {
    return NoticeCodec.encode(notice).getSerializedSize();
  }
}
