package io.scopecast.client.internal.cache;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.cache.CachedAnswer;
import io.scopecast.client.cache.EvictionPolicy;
import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Setup;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies an {@link EvictionPolicy}: keeps its statistics, and shows it the candidates. */
final class Evictor {
  private static final int SAMPLE_SIZE = 48;
  private static final double STATISTICS_SHARE = 0.05;

  private record AnswerKey(Query query, int featuresHash) {}

  private final Setup setup;
  private final EvictionPolicy policy;
  private final Motion motion;
  private final AccessStatistics statistics;

  Evictor(Setup setup, Motion motion) {
    this.setup = setup;
    this.policy = setup.policy();
    this.motion = motion;
    this.statistics =
        new AccessStatistics(
            (long) (STATISTICS_SHARE * setup.cacheBytes()) / setup.costs().ofStatistics(),
            setup.loop().nanoTime());
  }

  long bytes() {
    return statistics.size() * setup.costs().ofStatistics();
  }

  /** Notes that the application was given this entry's answer, cached or not. */
  void onAccess(CacheEntry entry, long now) {
    if (policy.statistics() != EvictionPolicy.Statistics.NONE) {
      if (entry.accesses == null || !entry.accesses.kept) {
        entry.accesses = statistics.admit(keyOf(entry));
      }
      if (entry.accesses != null) {
        statistics.record(entry.accesses, now);
      }
    }
  }

  /** The entry to give up. The newcomer goes only if it is the last, or the policy allows it. */
  CacheEntry victim(Entries entries, @Nullable CacheEntry newcomer) {
    List<CacheEntry> all = entries.all();
    CacheEntry newest = requireNonNull(entries.newest());
    if (all.size() == 1) {
      return newest;
    }
    Candidate best = new Candidate(newest.lastUsed);
    switch (policy.candidates()) {
      case LEAST_RECENT -> best.least = entries.oldest();
      case MOST_RECENT -> best.least = newest.equals(newcomer) ? newest.older : newest;
      case ALL -> {
        for (CacheEntry entry : all) {
          if (!entry.equals(newcomer)) {
            best.weigh(entry);
          }
        }
      }
      case SAMPLE -> {
        boolean few = all.size() <= SAMPLE_SIZE;
        for (int i = 0; i < Math.min(all.size(), SAMPLE_SIZE); i++) {
          best.weigh(all.get(few ? i : setup.random().nextInt(all.size())));
        }
        if (newcomer != null && newcomer.isCached()) {
          best.weigh(newcomer);
        }
      }
    }
    return requireNonNull(best.least);
  }

  private Object keyOf(CacheEntry entry) {
    return policy.statistics() == EvictionPolicy.Statistics.PER_QUERY
        ? entry.query()
        : new AnswerKey(entry.query(), entry.features().hashCode());
  }

  /** Shows the policy one entry after another, and remembers the least valuable. */
  private final class Candidate implements CachedAnswer {
    private final Space space = setup.space();
    private final Position here = motion.isPlaced() ? motion.position() : space.extent().center();
    private final long uses;
    private @Nullable Position ahead;
    private @Nullable CacheEntry shown;
    private @Nullable CacheEntry least;
    private double leastValue;

    Candidate(long uses) {
      this.uses = uses;
    }

    void weigh(CacheEntry entry) {
      shown = entry;
      double value = policy.value(this);
      if (least == null || value < leastValue) {
        least = entry;
        leastValue = value;
      }
    }

    @Override
    public Query query() {
      return entry().query();
    }

    @Override
    public double bytes() {
      SharedScopes.Shared shared = entry() instanceof ScopedEntry scoped ? scoped.shared : null;
      return entry().bytes + (shared == null ? 0 : (double) shared.bytes / shared.users);
    }

    @Override
    public long idleUses() {
      return uses - entry().lastUsed;
    }

    @Override
    public double area() {
      return entry().area(space);
    }

    @Override
    public double distance() {
      return space.distance(here, entry().referencePoint(space, here));
    }

    @Override
    public double distanceToCenter() {
      return space.distance(here, entry().center(space));
    }

    @Override
    public double distanceToScope() {
      return entry().distanceToScope(space, here);
    }

    @Override
    public boolean isAhead() {
      if (ahead == null) {
        Velocity velocity = motion.velocity();
        ahead = velocity.speed() == 0 ? here : space.move(here, velocity.heading(), 1e-2);
      }
      Position reference = entry().referencePoint(space, here);
      return space.distance(ahead, reference) <= space.distance(here, reference);
    }

    @Override
    public double accessRate() {
      AccessStatistics.Accesses accesses = accesses();
      return accesses == null ? 0 : accesses.rate;
    }

    @Override
    public double accessCount() {
      AccessStatistics.Accesses accesses = accesses();
      return accesses == null ? 0 : accesses.count;
    }

    private AccessStatistics.@Nullable Accesses accesses() {
      CacheEntry entry = entry();
      if (entry.accesses == null || !entry.accesses.kept) {
        entry.accesses = statistics.of(keyOf(entry));
      }
      return entry.accesses;
    }

    private CacheEntry entry() {
      return requireNonNull(shown);
    }
  }
}
