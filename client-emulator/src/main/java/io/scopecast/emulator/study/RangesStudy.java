package io.scopecast.emulator.study;

import io.scopecast.client.cache.Policies;
import java.util.List;
import java.util.Map;

/** Range queries through a semantic cache, against a cache of pages. */
final class RangesStudy implements Study {
  /** What the client keeps. */
  enum Caching {
    SEMANTIC,
    PAGE
  }

  @Override
  public String name() {
    return "ranges";
  }

  @Override
  public String paper() {
    return "Ren and Dunham, Using Semantic Caching to Manage Location Dependent Data in Mobile"
        + " Computing (2000)";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("caching", "semantic", "semantic or page."),
        new Parameter(
            "policy",
            "lru",
            "One of: " + String.join(", ", Policies.names()) + "; for pages, lru or mru."),
        new Parameter("trip", "random", "one-way, northward, round, random or square."),
        new Parameter(
            "size", "600", "The side of the database, which has a tuple at every whole position."),
        new Parameter(
            "indexed", "1", "1 if it is indexed on x and clustered by column; 0 if neither."),
        new Parameter("x-scope", "400", "The width of a random or square trip."),
        new Parameter("y-scope", "80", "Its height."),
        new Parameter("overlap", "0", "The share that a query has in common with the one before."),
        new Parameter("cache-kb", "128", "The cache, in kilobytes."),
        new Parameter("queries", "500", "Queries at most."));
  }

  @Override
  public Map<String, Double> run(Settings settings, long seed) {
    return new RangesRun(settings, seed).run();
  }
}
