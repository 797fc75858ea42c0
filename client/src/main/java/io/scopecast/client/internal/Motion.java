package io.scopecast.client.internal;

import io.scopecast.core.internal.geometry.Velocities;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import org.jspecify.annotations.Nullable;

/** Where a client is, and how it is moving. */
public final class Motion {
  private final Space space;
  private @Nullable Position position;
  private @Nullable Position previous;
  private @Nullable Velocity stated;
  private @Nullable Fix fix;
  private long movedAt;
  private long nanosBetween;
  private long fixes;

  public Motion(Space space) {
    this.space = space;
  }

  public void moveTo(Position next, @Nullable Velocity velocity, long now) {
    previous = position;
    position = next;
    stated = velocity;
    nanosBetween = now - movedAt;
    movedAt = now;
    fixes++;
  }

  /** Notes what the application said of the last position, if anything. */
  public void describe(@Nullable Fix last) {
    fix = last;
  }

  public @Nullable Fix fix() {
    return fix;
  }

  public long movedAt() {
    return movedAt;
  }

  public boolean isPlaced() {
    return position != null;
  }

  /** How many positions it has been told. */
  public long fixes() {
    return fixes;
  }

  /** The time between the last two positions; endless before the second. */
  public long nanosBetweenFixes() {
    return previous == null ? Long.MAX_VALUE : nanosBetween;
  }

  /** The distance between the last two positions. */
  public double lastStep() {
    return previous == null ? 0 : space.distance(previous, position());
  }

  public Position position() {
    if (position == null) {
      throw new IllegalStateException("call moveTo before the first query");
    }
    return position;
  }

  /** As the application stated it, or else from the last two positions. */
  public Velocity velocity() {
    if (stated != null) {
      return stated;
    }
    return previous == null
        ? Velocity.NONE
        : Velocities.between(space, previous, position(), Math.max(1, nanosBetween));
  }
}
