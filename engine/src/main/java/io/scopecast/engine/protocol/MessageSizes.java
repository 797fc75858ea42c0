package io.scopecast.engine.protocol;

import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;

/** How many bytes of a cell's downlink each message takes. */
public interface MessageSizes {
  int of(QueryReply reply);

  int of(Notice notice);
}
