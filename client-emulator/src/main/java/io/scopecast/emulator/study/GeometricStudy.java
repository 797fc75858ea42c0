package io.scopecast.emulator.study;

import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.cache.CacheCosts;
import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.Policies;
import io.scopecast.client.cache.ScopeEncoding;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Limits;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.formats.FeatureFile;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Scope encodings and eviction policies, for one client that wanders among Voronoi regions. */
final class GeometricStudy implements Study {
  @Override
  public String name() {
    return "geometric";
  }

  @Override
  public String paper() {
    return "Zheng, Xu and Lee, Cache Invalidation and Replacement Strategies for Location-Dependent"
        + " Data in Mobile Environments (2002)";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter("scope", "ceb", "One of: " + String.join(", ", Encodings.names()) + "."),
        new Parameter("policy", "lru", "One of: " + String.join(", ", Policies.names()) + "."),
        new Parameter(
            "distribution", "1", "1 for 110 random sites; 2 for 185 Southern California towns."),
        new Parameter(
            "sites",
            "",
            "A file of points to use instead, in the area and at the speeds of distribution 2."),
        new Parameter(
            "trace",
            "",
            "With --sites: replay this file on the Earth, with one query for each fix."),
        new Parameter("items", "500", "Data items."),
        new Parameter(
            "own-scopes",
            "0",
            "1 gives each item random sites of its own, so that none share a scope."),
        new Parameter("theta", "0.5", "Zipf's skew; 0 is uniform."),
        new Parameter("data-size", "128", "Bytes in a value."),
        new Parameter("cache-ratio", "0.1", "The cache, as a share of all values."),
        new Parameter("cache-bytes", "", "The cache in bytes, in place of the ratio."),
        new Parameter("query-interval", "50", "Mean seconds between queries."),
        new Parameter("moving-interval", "100", "Seconds between changes of velocity."),
        new Parameter(
            "queries", "40000", "Queries that are measured, after half as many to warm up."));
  }

  @Override
  public Map<String, Double> run(Settings settings, long seed) {
    return settings.has("trace")
        ? new TraceRun(settings, seed).run()
        : new GeometricRun(settings, seed).run();
  }

  static Scopecast.Builder client(Settings settings, int sites) {
    int dataSize = settings.whole("data-size", 1, 1 << 20);
    double bytes =
        settings.has("cache-bytes")
            ? settings.number("cache-bytes", 0, 1e12)
            : settings.number("cache-ratio", 0, 10) * items(settings) * sites * dataSize;
    return Scopecast.builder()
        .freshness(Freshness.OFFLINE)
        .encoding(remembering(Encodings.named(settings.text("scope"))))
        .policy(Policies.named(settings.text("policy")))
        .costs(CacheCosts.paper(dataSize, 4, 4))
        .cacheBytes((long) bytes);
  }

  static int items(Settings settings) {
    return settings.whole("items", 1, Limits.MAX_PROPERTIES);
  }

  static List<Position> readSites(Path file) {
    FeatureFile sites = FeatureFile.read(file);
    if (sites.kind() != LayerKind.POINTS) {
      throw new IllegalArgumentException(file + ": --sites needs points, not " + sites.kind());
    }
    return sites.features().stream().map(Feature::position).toList();
  }

  /** A run meets the same few scopes again and again, and these two encodings are slow. */
  private static ScopeEncoding remembering(ScopeEncoding encoding) {
    Map<PolygonScope, Scope> encoded = new HashMap<>();
    return encoding.equals(Encodings.CEB) || encoding.equals(Encodings.AC)
        ? arrival -> encoded.computeIfAbsent(arrival.scope(), scope -> encoding.encode(arrival))
        : encoding;
  }
}
