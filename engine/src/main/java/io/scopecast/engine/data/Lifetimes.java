package io.scopecast.engine.data;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Features;
import java.time.Duration;
import java.time.Instant;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Applies expiry to the features of one edit. It reads the store's clock once, and only if some
 * feature has a lifetime.
 */
final class Lifetimes {
  private final LongSupplier clock;
  private @Nullable Long nowMillis;

  Lifetimes(LongSupplier clock) {
    this.clock = clock;
  }

  Feature stamped(Feature feature, @Nullable Duration lifetime) {
    return lifetime == null
        ? feature
        : feature.with(
            Edit.EXPIRES_AT,
            Value.of(Instant.ofEpochMilli(now() + lifetime.toMillis()).toString()));
  }

  boolean isOver(Feature feature) {
    long expiry = Features.expiryOf(feature);
    return expiry != Features.NO_EXPIRY && expiry <= now();
  }

  private long now() {
    if (nowMillis == null) {
      nowMillis = clock.getAsLong();
    }
    return nowMillis;
  }
}
