package io.scopecast.client.internal.range;

import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Savings;
import io.scopecast.client.internal.Setup;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Range;
import io.scopecast.core.query.RangeGeometry;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Says how much more than a range a moving client fetches, so that its next fixes find their ranges
 * in the cache. The margin lies mostly ahead. It is wider the faster the client moves, and narrower
 * the denser the features are.
 */
public final class RangeMargins {
  private static final int FIXES_AHEAD = 128;

  /** The share of the margin that lies on every side, for turns and for jitter. */
  private static final double ALL_AROUND = 1 / 3.0;

  // As shares of the range's breadth. The first is for dense features, and the second for sparse.
  private static final double USUAL_SHARE = 0.25;
  private static final double MAX_SHARE = 2;

  // A margin of this size costs about as much as a few requests, and one of that size delays a fix.
  private static final double CHEAP_BYTES = 2 << 10;
  private static final double MAX_BYTES = 128 << 10;

  private static final int MAX_QUERIES = 32;

  /** The size of a query's last answer, in packets and in the cache. */
  private record Size(long pollBytes, long heapBytes) {}

  private final Setup setup;
  private final Motion motion;
  private final Map<Query, Size> lastSizes = new LinkedHashMap<>(MAX_QUERIES, 1, true);

  public RangeMargins(Setup setup, Motion motion) {
    this.setup = setup;
    this.motion = motion;
  }

  void onAnswer(Query.Within query, List<Feature> features) {
    if (!setup.broadcast()) {
      lastSizes.put(query, new Size(Savings.ofPoll(features), setup.costs().ofAnswer(features)));
      if (lastSizes.size() > MAX_QUERIES) {
        lastSizes.remove(lastSizes.keySet().iterator().next());
      }
    }
  }

  /** The box to fetch for a query at a position. Its first answer has no margin. */
  Box boxToFetch(Query.Within query, Position center) {
    Space space = setup.space();
    Range range = query.range();
    Box box = range.geometry().bind(space, center);
    Size last = lastSizes.get(query);
    double step = motion.lastStep();
    double ahead =
        last == null ? 0 : Math.min(FIXES_AHEAD * step, share(last) * range.geometry().breadth());
    // A margin that the very next fix outruns is of no use.
    if (ahead <= step) {
      return box;
    }
    RangeGeometry wider = range.geometry().grown(ahead * ALL_AROUND);
    Position further = space.move(center, motion.velocity().heading(), ahead * (1 - ALL_AROUND));
    return space
        .geometry()
        .union(box, space.geometry().union(wider.bind(space, center), wider.bind(space, further)));
  }

  private double share(Size last) {
    double byDensity =
        Math.max(USUAL_SHARE, Math.min(MAX_SHARE, CHEAP_BYTES / (double) last.pollBytes()));
    // A box with a margin of share s is at most 1 + 4s times as large, and must leave the cache
    // room.
    double byRoom = (setup.cacheBytes() / 2.0 / (double) last.heapBytes() - 1) / 4;
    return Math.min(byDensity, Math.min(byRoom, MAX_BYTES / (double) last.pollBytes()));
  }
}
