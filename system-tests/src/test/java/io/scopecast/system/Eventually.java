package io.scopecast.system;

import static org.awaitility.Awaitility.await;

import io.scopecast.core.ScopecastException;
import java.time.Duration;
import org.awaitility.core.ThrowingRunnable;

/** Waits for what another process is about to do. */
final class Eventually {
  private Eventually() {}

  static void holds(ThrowingRunnable assertion) {
    await()
        .atMost(Duration.ofSeconds(60))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(50))
        .ignoreExceptionsInstanceOf(ScopecastException.class)
        .untilAsserted(assertion);
  }
}
