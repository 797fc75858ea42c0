package io.scopecast.core.internal.protocol;

import io.scopecast.core.internal.time.Cancellable;

/** Whatever answers queries. */
public interface QueryApi {
  /** Gives {@code reply} one message or one failure, from any thread, perhaps before returning. */
  Cancellable query(QueryRequest request, Sink<QueryReply> reply);
}
