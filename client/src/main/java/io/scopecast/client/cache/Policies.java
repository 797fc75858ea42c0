package io.scopecast.client.cache;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The eviction policies that come with the library, by name. */
public final class Policies {
  private static final Map<String, EvictionPolicy> BY_NAME = new LinkedHashMap<>();

  /** The default. */
  public static final EvictionPolicy AUTO = register("auto", new ExpectedHits());

  public static final EvictionPolicy LRU =
      register("lru", new Recency(EvictionPolicy.Candidates.LEAST_RECENT));
  public static final EvictionPolicy MRU =
      register("mru", new Recency(EvictionPolicy.Candidates.MOST_RECENT));
  public static final EvictionPolicy P_I =
      register("p-i", new Probability(EvictionPolicy.Statistics.PER_QUERY));
  public static final EvictionPolicy P_V =
      register("p-v", new Probability(EvictionPolicy.Statistics.PER_ANSWER));
  public static final EvictionPolicy FAR = register("far", new FurthestAway());
  public static final EvictionPolicy PA = register("pa", new ProbabilityArea(false, false));
  public static final EvictionPolicy PAID_U = register("paid-u", new ProbabilityArea(true, false));
  public static final EvictionPolicy PAID_D = register("paid-d", new ProbabilityArea(true, true));
  public static final EvictionPolicy AREA = register("area", new AreaDistance(true, false));
  public static final EvictionPolicy DIST = register("dist", new AreaDistance(false, true));
  public static final EvictionPolicy AID = register("aid", new AreaDistance(true, true));

  private Policies() {}

  public static List<String> names() {
    return List.copyOf(BY_NAME.keySet());
  }

  /** Throws {@code IllegalArgumentException}, with the names that there are, for any other. */
  public static EvictionPolicy named(String name) {
    return Names.lookUp("policy", BY_NAME, name);
  }

  private static EvictionPolicy register(String name, EvictionPolicy policy) {
    BY_NAME.put(name, policy);
    return policy;
  }
}
