package io.scopecast.core.internal.protocol;

import io.scopecast.core.ScopecastException;
import java.util.function.Consumer;

/**
 * Receives the messages of one call. Its methods never block, and one call's messages arrive one at
 * a time and in order.
 */
public interface Sink<T> {
  void send(T message);

  /** Ends the call. */
  void fail(ScopecastException failure);

  /** False while the reader is behind, so that what is sent would only queue up. */
  default boolean isReady() {
    return true;
  }

  static <T> Sink<T> of(Consumer<T> onMessage, Consumer<ScopecastException> onFailure) {
    return new Sink<>() {
      @Override
      public void send(T message) {
        onMessage.accept(message);
      }

      @Override
      public void fail(ScopecastException failure) {
        onFailure.accept(failure);
      }
    };
  }
}
