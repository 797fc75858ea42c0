package io.scopecast.dataserver;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.scopecast.engine.data.Replica;
import io.scopecast.wire.ThreadLoop;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Deletes expired features, and keeps the ages of followed layers up to date. */
@Startup
@Singleton
final class Chores {
  private static final Duration PERIOD = Duration.ofMillis(250);
  private static final System.Logger LOG = System.getLogger(Chores.class.getName());

  private final ThreadLoop expiry = new ThreadLoop("scopecast-expiry");
  private final ThreadLoop ages = new ThreadLoop("scopecast-ages");

  /** Expiry may wait long for its turn to write, so each has a thread. */
  Chores(Replica replica, FollowedLayers followed) {
    repeat(expiry, "Expired features cannot be deleted", replica::expire, false);
    repeat(
        ages,
        "The ages of followed layers cannot be read",
        () -> {
          followed.refresh();
          return false;
        },
        false);
  }

  /**
   * The chore returns whether it has more to do at once. Of several failures in a row, the first is
   * logged.
   */
  private static void repeat(
      ThreadLoop loop, String trouble, BooleanSupplier chore, boolean hasFailed) {
    boolean hasMore = false;
    boolean fails = false;
    try {
      hasMore = chore.getAsBoolean();
    } catch (RuntimeException | OutOfMemoryError e) {
      fails = true;
      if (!hasFailed) {
        LOG.log(System.Logger.Level.WARNING, trouble + ": " + e);
      }
    }
    boolean failed = fails;
    loop.schedule(hasMore ? 0 : PERIOD.toNanos(), () -> repeat(loop, trouble, chore, failed));
  }

  void close(@Observes ShutdownEvent event) {
    expiry.close();
    ages.close();
  }
}
