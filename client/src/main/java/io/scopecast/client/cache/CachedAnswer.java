package io.scopecast.client.cache;

import io.scopecast.core.query.Query;

/**
 * A cached answer as an {@link EvictionPolicy} sees it, from where the client is now. Distances are
 * metres on the Earth. It is valid only during the call that it is passed to.
 */
public interface CachedAnswer {
  Query query();

  /** What evicting it would free, counting its share of a shared scope. */
  double bytes();

  /** How many times other answers have been used or added since this one last was. */
  long idleUses();

  /** The area of its scope. */
  double area();

  /**
   * The distance to its reference point: a polygon's closest corner, a circle's closest point, or
   * where a range segment was asked for.
   */
  double distance();

  double distanceToCenter();

  /** Zero inside the scope. */
  double distanceToScope();

  /** Whether the client is moving toward the reference point, or not at all. */
  boolean isAhead();

  /** Accesses a second, aged exponentially; zero unless the policy keeps statistics. */
  double accessRate();

  /** Accesses in the long run, all halved now and then; zero unless the policy keeps statistics. */
  double accessCount();
}
