package io.scopecast.emulator.reproduce;

import static io.scopecast.emulator.reproduce.Expectation.LESS;
import static io.scopecast.emulator.reproduce.Expectation.MORE;
import static io.scopecast.emulator.reproduce.Expectation.SAME;

import io.scopecast.emulator.study.Study;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Section 7 of the 2002 paper, and the default against it. */
final class GeometricPlan {
  private static final String HITS = "hit_ratio";
  private static final String POLICIES = "lru p-i p-v far pa paid-u paid-d";
  private static final String MOVING = "moving-interval=20,100,400";
  private static final String DATA_SIZES = "data-size=64,128,1024";
  private static final String OURS = "scope=shared policy=auto";

  /** Undoes the scaling. */
  private static final String FULL_SIZE = "items=500 query-interval=50 queries=40000";

  private static final String SITES_DIFFER =
      "It depends on how uneven the cells are, and these sites are not the paper's: other random"
          + " points, and towns for its hospitals.";

  private final Plan plan;

  /** The paper's query intervals of 20, 50 and 200 s, as the scaling has them. */
  private final String intervals;

  private GeometricPlan(Study study, boolean full) {
    this.intervals = full ? "query-interval=20,50,200" : "query-interval=200,500,2000";
    this.plan =
        new Plan(
            study,
            full ? "" : "items=50 query-interval=500 queries=4000",
            3,
            (full
                    ? ""
                    : "Scaled down, except for the claims marked Ours: a tenth of the items, asked"
                        + " for a tenth as often, so that each is wanted as often as in the"
                        + " paper. Query intervals here are thus ten times the paper's. ")
                + "Distribution 2 is the 185 largest Southern California towns, stretched to 44,000"
                + " by 27,000, in place of the paper's hospitals.");
  }

  static Plan of(Study study, boolean full) {
    GeometricPlan builder = new GeometricPlan(study, full);
    builder.encodings(1, 1.51, 1.02);
    builder.encodings(2, 1.86, 1.03);
    builder.policies(1, List.of(1.102, 1.348, 1.412, 1.893), List.of(1.1051, 1.349, 1.405, 1.753));
    builder.policies(2, List.of(1.213, 1.106, 1.227, 1.416), List.of(1.188, 1.105, 1.207, 1.347));
    builder.distances();
    builder.ours();
    return builder.plan;
  }

  private void encodings(int distribution, double overCircle, double overPolygon) {
    String common = "distribution=" + distribution;
    String in = ", distribution " + distribution;
    String paid = common + " policy=" + (distribution == 1 ? "paid-u" : "paid-d");
    Map<String, String> scopes = Plan.series("scope", "pe ac ceb");
    plan.sweep(
        "scopes-query-" + distribution, "Query interval, s" + in, common, intervals, scopes, HITS);
    plan.sweep(
        "scopes-moving-" + distribution, "Moving interval, s" + in, common, MOVING, scopes, HITS);
    plan.sweep(
        "scopes-data-" + distribution, "Data size, bytes" + in, common, DATA_SIZES, scopes, HITS);
    plan.sweep(
        "scopes-paid-" + distribution,
        "Query interval, s, under PAID" + in,
        paid,
        intervals,
        scopes,
        HITS);
    List<String> points =
        Stream.concat(Plan.points(common, intervals).stream(), Plan.points(common, MOVING).stream())
            .toList();
    plan.ifNot(SITES_DIFFER);
    plan.claim(
        "7.1: CEB over PE" + in,
        Expectation.ratio(1.03),
        r -> r.meanRatio(HITS, points, "", "scope=pe"));
    plan.claim(
        "7.1: CEB over AC" + in,
        Expectation.ratio(1.7),
        r -> r.meanRatio(HITS, points, "", "scope=ac"));
    plan.claim(
        "7.1: CEB over AC, across data sizes" + in,
        Expectation.ratio(overCircle),
        r -> r.meanRatio(HITS, Plan.points(common, DATA_SIZES), "", "scope=ac"));
    plan.claim(
        "7.1: CEB over PE, across data sizes" + in,
        Expectation.ratio(overPolygon),
        r -> r.meanRatio(HITS, Plan.points(common, DATA_SIZES), "", "scope=pe"));
    plan.claim(
        "7.1: CEB with values of 1,024 bytes over 64" + in,
        MORE,
        r -> r.ratio(HITS, common, "data-size=1024", "data-size=64"));
    plan.claim(
        "7.3: CEB over PE, under PAID" + in,
        MORE,
        r -> r.meanRatio(HITS, Plan.points(paid, intervals), "", "scope=pe"));
    plan.claim(
        "7.3: PE over AC, under PAID" + in,
        MORE,
        r -> r.meanRatio(HITS, Plan.points(paid, intervals), "scope=pe", "scope=ac"));
    if (distribution == 1) {
      plan.claim(
          "7.1: hit ratio without scopes",
          Expectation.atMost(0.001),
          r -> r.of(HITS, "scope=point"));
      plan.claim(
          "7.1: bytes of a whole scope",
          Expectation.about(48),
          r -> r.of("scope_bytes", "scope=pe"));
      plan.claim(
          "7.1: bytes of CEB's scope, for values of 64",
          Expectation.about(30),
          r -> r.of("scope_bytes", "data-size=64"));
      plan.claim(
          "7.1: bytes of CEB's scope, for values of 1,024",
          Expectation.about(44),
          r -> r.of("scope_bytes", "data-size=1024"));
    }
  }

  /** PA's gains are over P_I, P_V, LRU and FAR, in that order. */
  private void policies(
      int distribution, List<Double> byQueryInterval, List<Double> byMovingInterval) {
    String common = "distribution=" + distribution;
    String in = ", distribution " + distribution;
    List<String> queryPoints = new ArrayList<>();
    List<String> movingPoints = new ArrayList<>();
    for (String theta : List.of("0", "0.5")) {
      String skewed = common + " theta=" + theta;
      String suffix = distribution + "-" + theta;
      plan.sweep(
          "policies-query-" + suffix,
          "Query interval, s, θ = " + theta + in,
          skewed,
          intervals,
          Plan.series("policy", POLICIES),
          HITS);
      plan.sweep(
          "policies-moving-" + suffix,
          "Moving interval, s, θ = " + theta + in,
          skewed,
          MOVING,
          Plan.series("policy", POLICIES),
          HITS);
      queryPoints.addAll(Plan.points(skewed, intervals));
      movingPoints.addAll(Plan.points(skewed, MOVING));
    }
    Map<String, String> withOurs = Plan.series("policy", POLICIES);
    withOurs.put("shared, auto", OURS);
    plan.sweep(
        "policies-cache-" + distribution,
        "Cache, as a share of the database" + in,
        common,
        "cache-ratio=0.05,0.1,0.2",
        withOurs,
        HITS);
    plan.ifNot(
        SITES_DIFFER
            + " The paper also leaves open how ties are broken, and how long its runs are.");
    List<String> rivals = List.of("p-i", "p-v", "lru", "far");
    for (int i = 0; i < rivals.size(); i++) {
      String rival = "policy=" + rivals.get(i);
      String name = "PA over " + rivals.get(i).toUpperCase(Locale.ROOT).replace('-', '_') + in;
      plan.claim(
          "7.2.1: " + name,
          Expectation.ratio(byQueryInterval.get(i)),
          r -> r.meanRatio(HITS, queryPoints, "policy=pa", rival));
      plan.claim(
          "7.2.2: " + name,
          Expectation.ratio(byMovingInterval.get(i)),
          r -> r.meanRatio(HITS, movingPoints, "policy=pa", rival));
    }
    List<String> range = Plan.points(common, intervals);
    plan.claim(
        "7.2.1: LRU at the longest query interval over the shortest" + in,
        LESS,
        r -> r.ratio(HITS, "", range.get(2), range.get(0)));
    plan.claim(
        "7.2.2: LRU at a moving interval of 400 s over 20 s" + in,
        LESS,
        r -> r.ratio(HITS, common, "moving-interval=400", "moving-interval=20"));
    plan.claim(
        "7.2.3: PA with a cache of 20 % over 5 %" + in,
        MORE,
        r -> r.ratio(HITS, common + " policy=pa", "cache-ratio=0.2", "cache-ratio=0.05"));
  }

  private void distances() {
    String shortest = Plan.points("", intervals).get(0);
    String longest = Plan.points("", intervals).get(2);
    plan.ifNot(
        "The paper itself finds the effect of distance small, and sensitive to the sites and the"
            + " movement.");
    plan.claim(
        "7.2.1: PAID-D over PA, θ = 0, distribution 2",
        Expectation.ratio(1.032),
        r -> overPa(r, Plan.points("distribution=2 theta=0", intervals), "paid-d"));
    plan.claim(
        "7.2.1: PAID-U over PA, θ = 0, distribution 1",
        Expectation.atMost(1),
        r -> overPa(r, Plan.points("theta=0", intervals), "paid-u"));
    plan.claim(
        "7.2.1: PAID-U over PA, shortest query interval, distribution 1",
        MORE,
        r -> overPa(r, List.of(shortest), "paid-u"));
    plan.claim(
        "7.2.1: PAID-D over PA, longest query interval, distribution 2",
        MORE,
        r -> overPa(r, List.of("distribution=2" + longest), "paid-d"));
    plan.claim(
        "7.2.2: PAID-U over PA, θ = 0, moving interval 20 s, distribution 1",
        MORE,
        r -> overPa(r, List.of("theta=0 moving-interval=20"), "paid-u"));
    plan.claim(
        "7.2.2: PAID-D over PA, θ = 0, moving interval 400 s, distribution 2",
        MORE,
        r -> overPa(r, List.of("distribution=2 theta=0 moving-interval=400"), "paid-d"));
    plan.claim(
        "7.2.3: PAID-U over PA, across cache sizes",
        SAME,
        r -> overPa(r, Plan.points("", "cache-ratio=0.05,0.1,0.2"), "paid-u"));
  }

  private void ours() {
    for (String theta : List.of("0", "0.5")) {
      String common = FULL_SIZE + " theta=" + theta;
      String at = ", θ = " + theta;
      ToDoubleFunction<Results> best = r -> bestOf(r, common, "pa paid-u paid-d");
      plan.ifNot("The effect is small beside the spread between seeds.");
      plan.claim(
          "Ours: shared and auto over the best of CEB with PA or PAID" + at,
          Expectation.atLeast(1.25),
          r -> r.of(HITS, common + " " + OURS) / best.applyAsDouble(r));
      plan.claim(
          "Ours: the policy's part, as CEB and auto over that best" + at,
          MORE,
          r -> r.of(HITS, common + " policy=auto") / best.applyAsDouble(r));
      plan.claim(
          "Ours: sharing's part, as shared over CEB, both with auto" + at,
          MORE,
          r -> r.ratio(HITS, common, OURS, "policy=auto"));
      plan.claim(
          "Ours: shared and auto over CEB and PAID-U, when no two items share a scope (scaled)"
              + at,
          MORE,
          r -> r.ratio(HITS, "own-scopes=1 theta=" + theta, OURS, "policy=paid-u"));
    }
  }

  private static double overPa(Results results, List<String> points, String policy) {
    return results.meanRatio(HITS, points, "policy=" + policy, "policy=pa");
  }

  private static double bestOf(Results results, String common, String policies) {
    return Stream.of(policies.split(" "))
        .mapToDouble(policy -> results.of(HITS, common + " policy=" + policy))
        .max()
        .orElseThrow();
  }
}
