package io.scopecast.emulator.study;

import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.Policies;
import java.util.List;
import java.util.Map;

/** Semantic circles, and the schedulers of cells that roaming clients share. */
final class RoamingStudy implements Study {
  @Override
  public String name() {
    return "roaming";
  }

  @Override
  public String paper() {
    return "Zheng, Lee and Lee, On Semantic Caching and Query Scheduling for Mobile"
        + " Nearest-Neighbor Search (2004)";
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        new Parameter(
            "scope",
            "circle",
            "One of: "
                + String.join(", ", Encodings.names())
                + ". The traditional cache is point."),
        new Parameter("policy", "area", "One of: " + String.join(", ", Policies.names()) + "."),
        new Parameter(
            "cache-ratio", "0.1", "The cache, as a share of one cell's data; 0 for none."),
        new Parameter("scheduler", "naive", "naive, priority, intelligent or hybrid."),
        new Parameter("higher-first-prob", "0.7", "The chance that a favoured query goes next."),
        new Parameter(
            "urg-req",
            "100",
            "How soon a client must be leaving to be favoured, in times to send an answer."),
        new Parameter("grid", "3", "Cells along each side, each 1,000 m."),
        new Parameter("clients", "1000", "Clients in each cell."),
        new Parameter("services", "20", "Types of service."),
        new Parameter("areas", "20", "Facilities of each type in each cell."),
        new Parameter(
            "theta", "0.5", "Zipf's skew over the services, which the paper leaves open."),
        new Parameter("data-size", "512", "Bytes in an answer."),
        new Parameter(
            "downlink",
            "125000",
            "Bytes a second in each cell; 15625 reads the paper's figure as bits."),
        new Parameter("think", "20", "Mean seconds between queries."),
        new Parameter(
            "queries", "100", "Queries measured for each client, after as many to warm up."));
  }

  @Override
  public Map<String, Double> run(Settings settings, long seed) {
    return new RoamingRun(settings, seed).run();
  }
}
