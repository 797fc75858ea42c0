package io.scopecast.core.internal.protocol;

import io.scopecast.core.internal.time.Cancellable;

/** A cell service, as its clients see it. */
public interface CellApi extends QueryApi {
  Cancellable subscribe(Subscription subscription, Sink<Notice> notices);
}
