package io.scopecast.client;

import io.scopecast.core.scope.CircleScope;
import java.util.concurrent.CompletableFuture;

/** A geofence that is being watched. */
public interface GeofenceWatch extends Watch {
  /**
   * A circle around the last fix that holds no border, and within which no move enters or leaves a
   * zone. An application can turn its receiver off until the client may have left it, or hand it to
   * the operating system to be woken.
   *
   * <p>The future completes once every fix so far has been judged, and its events have been told.
   * While the zones around the client cannot be had, it waits. It fails if the watch ends.
   */
  CompletableFuture<CircleScope> safeCircle();
}
