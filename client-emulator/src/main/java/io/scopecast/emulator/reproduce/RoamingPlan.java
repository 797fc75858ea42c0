package io.scopecast.emulator.reproduce;

import static io.scopecast.emulator.reproduce.Expectation.LESS;
import static io.scopecast.emulator.reproduce.Expectation.MORE;
import static io.scopecast.emulator.reproduce.Expectation.SAME;

import io.scopecast.emulator.study.Estimate;
import io.scopecast.emulator.study.Study;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Section 7 of the 2004 paper, and the default against it. */
final class RoamingPlan {
  private static final String HITS = "hit_ratio";
  private static final String TIME = "response_seconds";
  private static final String NORMAL_TIME = "normal_response_seconds";
  private static final String CROSS = "cross_per_1000";
  private static final String RECROSS = "recross_per_1000";
  private static final String POLICIES = "area dist aid far lru";
  private static final String SMALL_EFFECT = "The effect is small beside the spread between seeds.";

  private final Plan plan;

  /** Table 3's downlink, read as bytes a second. The plan's own settings read it as bits. */
  private final String asBytes;

  private final String oneCell;

  private RoamingPlan(Study study, boolean full) {
    this.asBytes = full ? "downlink=125000" : "downlink=12500";
    this.oneCell = "grid=1 queries=" + (full ? 300 : 150);
    this.plan =
        new Plan(
            study,
            full ? "downlink=15625" : "clients=100 downlink=1562.5 urg-req=10 queries=20",
            3,
            (full
                    ? ""
                    : "Scaled down: 100 clients a cell on a tenth of the bandwidth, which keeps the"
                        + " load and the length of UrgReq. ")
                + "The caching experiments use one cell. Table 3's downlink is read as bits a"
                + " second, which saturates it as the text describes, unless a claim says bytes."
                + " All services share one set of facilities.");
  }

  static Plan of(Study study, boolean full) {
    RoamingPlan builder = new RoamingPlan(study, full);
    builder.caching("20", 1 - 0.0261, 1.0019);
    builder.caching("50", 1 - 0.0484, 1);
    builder.scheduling();
    return builder.plan;
  }

  private void caching(String areas, double timeOverTraditional, double aidOverArea) {
    String common = oneCell + " areas=" + areas;
    String in = ", " + areas + " areas";
    Map<String, String> caches = new LinkedHashMap<>();
    caches.put("no cache", "cache-ratio=0 policy=lru");
    caches.put("traditional", "scope=point policy=lru");
    caches.put("semantic", "policy=lru");
    Map<String, String> policies = Plan.series("policy", POLICIES);
    policies.put("shared, auto", "scope=shared policy=auto");
    String lengths = "queries=20,60," + oneCell.substring(oneCell.lastIndexOf('=') + 1);
    plan.sweep(
        "caches-" + areas, "Queries for each client" + in, common, lengths, caches, TIME, HITS);
    plan.sweep(
        "policies-" + areas,
        "Queries for each client" + in,
        common,
        lengths,
        Plan.series("policy", POLICIES),
        HITS);
    plan.sweep(
        "cache-size-" + areas,
        "Cache, as a share of the database" + in,
        common,
        "cache-ratio=0.05,0.1,0.2",
        policies,
        HITS);
    plan.ifNot(
        "In a saturated cell, each hit shortens the queue for everyone, so the gain depends on a"
            + " load that the paper does not pin down.");
    plan.claim(
        "7.1: hit ratio of a traditional cache" + in,
        Expectation.atMost(0.001),
        r -> r.of(HITS, common + " scope=point policy=lru"));
    plan.claim(
        "7.1: time with a traditional cache over none" + in,
        SAME,
        r -> r.ratio(TIME, common + " policy=lru", "scope=point", "cache-ratio=0"));
    plan.claim(
        "7.1: time with semantic circles over a traditional cache" + in,
        Expectation.ratio(timeOverTraditional),
        r -> r.ratio(TIME, common + " policy=lru", "", "scope=point"));
    policyClaims(common, in, aidOverArea);
  }

  private void policyClaims(String common, String in, double aidOverArea) {
    plan.ifNot(
        "Clients cross the cell between two queries for one service, so neither recency nor"
            + " distance says anything of the next hit.");
    plan.claim(
        "7.2: hit ratio of Area over LRU" + in, MORE, r -> r.ratio(HITS, common, "", "policy=lru"));
    plan.claim(
        "7.2: hit ratio of AID over LRU" + in,
        MORE,
        r -> r.ratio(HITS, common, "policy=aid", "policy=lru"));
    plan.claim(
        "7.2: hit ratio of AID over Area (the paper has " + Estimate.format(aidOverArea) + ")" + in,
        SAME,
        r -> r.ratio(HITS, common, "policy=aid", ""));
    plan.claim(
        "7.2: hit ratio of LRU over Dist" + in,
        MORE,
        r -> r.ratio(HITS, common, "policy=lru", "policy=dist"));
    plan.claim(
        "7.2: hit ratio of LRU over FAR" + in,
        MORE,
        r -> r.ratio(HITS, common, "policy=lru", "policy=far"));
    plan.claim(
        "7.2: hit ratio of Area late in a run over early" + in,
        MORE,
        r -> r.ratio(HITS, common, "", "queries=20"));
    plan.claim(
        "7.2: hit ratio of Area with a cache of 20 % over 5 %" + in,
        MORE,
        r -> r.ratio(HITS, common, "cache-ratio=0.2", "cache-ratio=0.05"));
    plan.ifNot(SMALL_EFFECT);
    ToDoubleFunction<Results> best =
        r ->
            Stream.of(POLICIES.split(" "))
                .mapToDouble(p -> r.of(HITS, common + " policy=" + p))
                .max()
                .orElseThrow();
    plan.claim(
        "Ours: hit ratio of auto over the best paper policy, both with circles" + in,
        Expectation.atLeast(1),
        r -> r.of(HITS, common + " policy=auto") / best.applyAsDouble(r));
    plan.claim(
        "Ours: hit ratio of shared and auto over that best" + in,
        Expectation.atLeast(1),
        r -> r.of(HITS, common + " scope=shared policy=auto") / best.applyAsDouble(r));
  }

  private void scheduling() {
    plan.sweep(
        "schedulers",
        "HigherFirstProb",
        "",
        "higher-first-prob=0.3,0.7,1",
        Plan.series("scheduler", "priority intelligent hybrid"),
        TIME,
        NORMAL_TIME,
        CROSS,
        RECROSS);
    plan.ifNot(
        "As bytes a second, the downlink is a fifth used, so no query waits and there is nothing to"
            + " schedule. The claims need bits.");
    plan.claim(
        "7.3: time of Hybrid over Naive, reading the downlink as bytes",
        Expectation.ratio(1 - 0.0474),
        r -> overNaive(r, TIME, "hybrid " + asBytes));
    plan.ifNot(
        "With a fixed number of clients on a saturated link, the mean time depends on the link's"
            + " throughput alone. An order of service can change it only through the answers that"
            + " handoffs waste, and those are few.");
    plan.claim(
        "7.3: time of Hybrid over Naive",
        Expectation.ratio(1 - 0.0474),
        r -> overNaive(r, TIME, "hybrid"));
    plan.claim(
        "7.3: time of Priority over Naive",
        Expectation.ratio(1 - 0.0436),
        r -> overNaive(r, TIME, "priority"));
    plan.claim(
        "7.3: time of Intelligent over Naive",
        Expectation.ratio(1 - 0.0176),
        r -> overNaive(r, TIME, "intelligent"));
    plan.claim(
        "7.3: time of Priority at a HigherFirstProb of 1 over 0.3",
        LESS,
        r -> r.ratio(TIME, "scheduler=priority", "higher-first-prob=1", "higher-first-prob=0.3"));
    plan.ifNot(SMALL_EFFECT);
    plan.claim(
        "7.3: time of normal clients, Intelligent over Naive",
        LESS,
        r -> overNaive(r, NORMAL_TIME, "intelligent"));
    plan.claim(
        "7.3: time of normal clients, Priority over Naive",
        MORE,
        r -> overNaive(r, NORMAL_TIME, "priority"));
    plan.claim(
        "7.3: time of normal clients, Hybrid over Naive",
        MORE,
        r -> overNaive(r, NORMAL_TIME, "hybrid"));
    plan.claim(
        "7.3: cross number of Priority over Naive", MORE, r -> overNaive(r, CROSS, "priority"));
    plan.claim(
        "7.3: recross number of Priority over Naive (nearly zero)",
        Expectation.atMost(0.1),
        r -> overNaive(r, RECROSS, "priority"));
    plan.claim(
        "7.3: recross number of Intelligent over Naive",
        LESS,
        r -> overNaive(r, RECROSS, "intelligent"));
    plan.claim(
        "7.3: recross number of Hybrid over Naive", LESS, r -> overNaive(r, RECROSS, "hybrid"));
    plan.claim(
        "7.3: recross number of Priority at a HigherFirstProb of 1 over 0.3",
        LESS,
        r ->
            r.ratio(RECROSS, "scheduler=priority", "higher-first-prob=1", "higher-first-prob=0.3"));
  }

  /** Changes that follow the scheduler's name apply to both sides. */
  private static double overNaive(Results results, String measure, String schedulerAndChanges) {
    return results.ratio(measure, "scheduler=" + schedulerAndChanges, "", "scheduler=naive");
  }
}
