package io.scopecast.core.internal.protocol;

import io.scopecast.core.Version;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.space.Position;
import org.jspecify.annotations.Nullable;

/**
 * Asks for the reports of the cell at a position.
 *
 * @param since the version of the client's cache, or null if it is new
 * @param wantsScopeNumbers whether location reports should carry the cell's scope numbers
 * @param followsRedirect whether the client would rather go to the service that owns the cell
 * @param quietNanos how seldom a report may come while nothing changes
 * @param interest the changes that the client wants to hear of; null for all
 */
public record Subscription(
    Position position,
    @Nullable Version since,
    boolean wantsScopeNumbers,
    boolean followsRedirect,
    long quietNanos,
    @Nullable Interest interest) {
  /** For a caller that wants every report of the cell, from this service. */
  public Subscription(Position position, @Nullable Version since) {
    this(position, since, false, false, 0, null);
  }

  public Subscription with(@Nullable Interest other) {
    return new Subscription(position, since, wantsScopeNumbers, followsRedirect, quietNanos, other);
  }
}
