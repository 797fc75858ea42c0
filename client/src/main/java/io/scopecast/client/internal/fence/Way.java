package io.scopecast.client.internal.fence;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.Geofence;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The straight way from one fix to the next, and the blocks that it passes through. A place on it
 * is a share from 0 to 1.
 */
public final class Way {
  // Beyond these, nothing is known of how the client went, and only the fix itself is judged.
  private static final double MAX_METERS = 20_000;
  private static final int MAX_BLOCKS = 64;

  /** The edge of a block is found to within this. */
  private static final double EDGE_METERS = 0.05;

  /** The stretch of the way that lies in one block. */
  record Leg(Block block, double from, double to) {}

  private final Space space;
  private final Moment end;
  private final double length;
  private final List<Leg> legs = new ArrayList<>(1);

  /** Null if only the end counts. */
  private @Nullable Moment start;

  /** The first place that is in none of the legs; beyond 1 if there is none. */
  private double reached;

  // Most ways need no position but their ends.
  private double heading = Double.NaN;
  private double distance;

  public Way(Space space, @Nullable Moment start, Moment end) {
    this.space = space;
    this.end = end;
    this.length =
        start == null ? 0 : space.geometry().mostDistance(start.position(), end.position());
    this.start = length > 0 && length <= MAX_METERS ? start : null;
    this.reached = this.start == null ? 1 : 0;
  }

  /** The next position whose block is needed; null once all are there. */
  public @Nullable Position lacking() {
    return reached > 1 ? null : positionAt(reached);
  }

  /** Takes a block if it holds that position. */
  public void offer(Block block) {
    if (!block.holds(positionAt(reached))) {
      return;
    }
    double inside = reached;
    double outside = 1;
    if (block.holds(end.position())) {
      inside = 1;
      outside = 2;
    }
    while (inside < 1 && (outside - inside) * length > EDGE_METERS) {
      double middle = (inside + outside) / 2;
      if (block.holds(positionAt(middle))) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    legs.add(new Leg(block, reached, inside));
    reached = outside;
    if (legs.size() == MAX_BLOCKS && reached <= 1) {
      skipToEnd();
    }
  }

  /** Gives up on all but the fix itself. Returns false if it had done so already. */
  public boolean skipToEnd() {
    boolean hadStart = start != null;
    start = null;
    legs.clear();
    reached = 1;
    return hadStart;
  }

  public Block lastBlock() {
    return legs.get(legs.size() - 1).block();
  }

  /** No less than the distance between the fixes. */
  double length() {
    return length;
  }

  @Nullable Moment start() {
    return start;
  }

  Moment end() {
    return end;
  }

  List<Leg> legs() {
    return legs;
  }

  Position positionAt(double share) {
    if (start == null || share == 1) {
      return end.position();
    }
    Position from = start.position();
    if (share == 0) {
      return from;
    }
    if (Double.isNaN(heading)) {
      heading = space.heading(from, end.position());
      distance = space.distance(from, end.position());
    }
    return space.move(from, heading, share * distance);
  }

  /** Where and when the client was, if it kept a steady speed. */
  Moment momentAt(double share) {
    long nanosLeft = (long) ((1 - share) * (double) (end.nanos() - requireNonNull(start).nanos()));
    return end.earlier(end.nanos() - nanosLeft, positionAt(share), Geofence.Cause.CROSSING);
  }
}
