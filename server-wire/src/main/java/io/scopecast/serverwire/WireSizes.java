package io.scopecast.serverwire;

import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.engine.protocol.MessageSizes;
import io.scopecast.wire.NoticeCodec;
import io.scopecast.wire.QueryCodec;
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
