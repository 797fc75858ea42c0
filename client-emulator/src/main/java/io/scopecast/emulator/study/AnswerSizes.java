package io.scopecast.emulator.study;

import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.engine.protocol.MessageSizes;
import java.util.function.ToIntFunction;

/** For studies in which only answers take up the downlink. */
record AnswerSizes(ToIntFunction<QueryReply> bytes) implements MessageSizes {
  @Override
  public int of(QueryReply reply) {
    return bytes.applyAsInt(reply);
  }

  @Override
  public int of(Notice notice) {
    return 0;
  }
}
