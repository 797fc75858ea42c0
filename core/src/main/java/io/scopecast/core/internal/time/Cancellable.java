package io.scopecast.core.internal.time;

/** Something under way. Cancelling it twice, or after it has ended, does nothing. */
public interface Cancellable {
  Cancellable NOTHING = () -> {};

  void cancel();
}
