package io.scopecast.client;

import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import org.jspecify.annotations.Nullable;

/** Where a client is, and how it is moving. */
final class Motion {
  private final Space space;
  private @Nullable Position position;
  private @Nullable Position previous;
  private @Nullable Velocity stated;
  private long movedAt;
  private long nanosBetween;
  private long fixes;

  Motion(Space space) {
    this.space = space;
  }

  void moveTo(Position next, @Nullable Velocity velocity, long now) {
    previous = position;
    position = next;
    stated = velocity;
    nanosBetween = now - movedAt;
    movedAt = now;
    fixes++;
  }

  boolean isPlaced() {
    return position != null;
  }

  /** How many positions it has been told. */
  long fixes() {
    return fixes;
  }

  /** The time between the last two positions; endless before the second. */
  long nanosBetweenFixes() {
    return previous == null ? Long.MAX_VALUE : nanosBetween;
  }

  /** The distance between the last two positions. */
  double lastStep() {
    return previous == null ? 0 : space.distance(previous, position());
  }

  Position position() {
    if (position == null) {
      throw new IllegalStateException("call moveTo before the first query");
    }
    return position;
  }

  /** As the application stated it, or else from the last two positions. */
  Velocity velocity() {
    if (stated != null) {
      return stated;
    }
    return previous == null
        ? Velocity.NONE
        : Velocity.between(space, previous, position(), Math.max(1, nanosBetween));
  }
}
