package io.scopecast.emulator.reproduce;

import static io.scopecast.emulator.reproduce.Expectation.LESS;
import static io.scopecast.emulator.reproduce.Expectation.MORE;
import static io.scopecast.emulator.reproduce.Expectation.SAME;

import io.scopecast.emulator.study.Study;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Section 5.3 of the 2000 paper. It always runs at the paper's size. */
final class RangesPlan {
  private static final String TIME = "response_ms";
  private static final String X_SCOPES = "x-scope=100,200,400,600";

  private RangesPlan() {}

  static Plan of(Study study) {
    Plan plan =
        new Plan(
            study,
            "",
            5,
            "At the paper's size. Index entries are taken to be 8 bytes, and tables 4 to 6 to use"
                + " the indexed database. Page caching is a model, since it is no part of the"
                + " product.");
    Map<String, String> caches = new LinkedHashMap<>();
    caches.put("page, LRU", "caching=page trip=one-way");
    caches.put("page, MRU", "caching=page trip=one-way policy=mru");
    Stream.of("one-way", "round", "random")
        .forEach(trip -> caches.put("semantic, " + trip, "trip=" + trip));
    plan.sweep(
        "unindexed",
        "Side of an unindexed database",
        "indexed=0 overlap=0.2",
        "size=400,500,600",
        caches,
        TIME);
    plan.sweep(
        "indexed",
        "Side of an indexed, clustered database",
        "overlap=0.2",
        "size=400,500,600",
        caches,
        TIME);
    Map<String, String> ways = new LinkedHashMap<>();
    Stream.of("page", "semantic")
        .forEach(
            caching -> {
              ways.put(caching + ", along x", "caching=" + caching + " trip=one-way");
              ways.put(caching + ", along y", "caching=" + caching + " trip=northward");
            });
    plan.sweep(
        "direction",
        "Side of the database, by direction of travel",
        "overlap=0.2",
        "size=400,500,600",
        ways,
        TIME);
    plan.sweep(
        "random",
        "Width of a random trip, without overlap",
        "",
        X_SCOPES,
        Plan.series("policy", "lru mru far auto"),
        TIME);
    plan.sweep(
        "random-overlap",
        "Width of a random trip, with an overlap of 0.1",
        "overlap=0.1",
        X_SCOPES,
        Plan.series("policy", "lru far auto"),
        TIME);
    cachingClaims(plan);
    policyClaims(plan);
    tables(plan);
    return plan;
  }

  private static void cachingClaims(Plan plan) {
    String unindexed = "indexed=0 overlap=0.2 trip=one-way";
    String indexed = "overlap=0.2 trip=one-way";
    plan.ifNot(
        "A cache of 31 pages is smaller than the 140 that one query reads, so LRU has lost the"
            + " shared pages by the time that it needs them.");
    plan.claim(
        "Fig. 3: time of semantic over page caching, unindexed",
        LESS,
        r -> r.ratio(TIME, unindexed, "", "caching=page"));
    plan.claim(
        "Fig. 3: time of page caching with MRU over LRU",
        LESS,
        r -> r.ratio(TIME, unindexed + " caching=page", "policy=mru", ""));
    plan.claim(
        "Fig. 3: time of page caching on a random trip over one way",
        SAME,
        r -> r.ratio(TIME, unindexed + " caching=page", "trip=random", ""));
    plan.claim(
        "Fig. 3: time of page caching at a side of 600 over 400",
        MORE,
        r -> r.ratio(TIME, unindexed + " caching=page", "", "size=400"));
    plan.claim(
        "Fig. 3: time of semantic caching on a random trip over one way",
        LESS,
        r -> r.ratio(TIME, unindexed, "trip=random", ""));
    plan.claim(
        "Fig. 4: time of page caching, indexed over unindexed",
        LESS,
        r -> r.ratio(TIME, "caching=page", indexed, unindexed));
    plan.claim(
        "Fig. 4: time of semantic over page caching, indexed",
        LESS,
        r -> r.ratio(TIME, indexed, "", "caching=page"));
    plan.claim(
        "Fig. 4: time of page caching with MRU over LRU",
        SAME,
        r -> r.ratio(TIME, indexed + " caching=page", "policy=mru", ""));
    plan.claim(
        "Fig. 5: time of page caching along y over along x",
        LESS,
        r -> r.ratio(TIME, indexed + " caching=page", "trip=northward", ""));
    plan.claim(
        "Fig. 5: time of semantic caching along y over along x",
        MORE,
        r -> r.ratio(TIME, indexed, "trip=northward", ""));
  }

  private static void policyClaims(Plan plan) {
    plan.ifNot(
        "On a walk that turns at random after every query, the heading says nothing of the next"
            + " step, so FAR gains only by its distances.");
    plan.claim(
        "Fig. 6: time of MRU over LRU",
        MORE,
        r -> r.meanRatio(TIME, Plan.points("", X_SCOPES), "policy=mru", ""));
    plan.claim(
        "Fig. 6: time of FAR over LRU",
        Expectation.ratio(0.9),
        r -> r.meanRatio(TIME, Plan.points("", X_SCOPES), "policy=far", ""));
    plan.claim(
        "Fig. 8: time of FAR over LRU, with overlap",
        LESS,
        r -> r.meanRatio(TIME, Plan.points("overlap=0.1", X_SCOPES), "policy=far", ""));
    row(plan, "Table 5, 100 × 80", "x-scope=100", "lru 528 far 425");
    row(plan, "Table 5, 600 × 600", "x-scope=600 y-scope=600", "lru 1039 far 991");
    row(plan, "Table 5, 100 × 80, overlap 0.1", "x-scope=100 overlap=0.1", "lru 463 far 400");
    row(
        plan,
        "Table 5, 600 × 600, overlap 0.1",
        "x-scope=600 y-scope=600 overlap=0.1",
        "lru 963 far 948");
  }

  private static void tables(Plan plan) {
    plan.ifNot("The paper does not give the exact length of its round trip.");
    row(plan, "Table 4, one way", "trip=one-way", "lru 1865 mru 1865 far 1865");
    row(
        plan,
        "Table 4, one way, overlap 0.1",
        "trip=one-way overlap=0.1",
        "lru 1686 mru 1686 far 1686");
    row(
        plan,
        "Table 4, one way, overlap 0.2",
        "trip=one-way overlap=0.2",
        "lru 1507 mru 1507 far 1507");
    row(plan, "Table 4, round", "trip=round", "lru 1675 mru 1675 far 1675");
    row(
        plan,
        "Table 4, round, overlap 0.1",
        "trip=round overlap=0.1",
        "lru 1520 mru 1494 far 1494");
    row(
        plan,
        "Table 4, round, overlap 0.2",
        "trip=round overlap=0.2",
        "lru 1371 mru 1351 far 1351");
    plan.ifNot(
        "The loop holds half as much again as the cache, where the paper calls it slightly larger,"
            + " so no policy can miss as rarely as the table has it.");
    row(plan, "Table 6, 128 kB", "trip=square x-scope=100 y-scope=60", "lru 1867 mru 291 far 336");
    row(
        plan,
        "Table 6, 256 kB",
        "trip=square x-scope=200 y-scope=60 cache-kb=256",
        "lru 1864 mru 379 far 461");
  }

  /** A row of a table, as policies and their times: LRU's time, and each other's ratio to it. */
  private static void row(Plan plan, String name, String changes, String times) {
    String[] cells = times.split(" ", -1);
    double lru = Double.parseDouble(cells[1]);
    plan.claim(name + ": ms under LRU", Expectation.about(lru), r -> r.of(TIME, changes));
    for (int i = 2; i < cells.length; i += 2) {
      String policy = cells[i];
      double ratio = Double.parseDouble(cells[i + 1]) / lru;
      plan.claim(
          name
              + ": time of "
              + policy.toUpperCase(Locale.ROOT)
              + " ("
              + cells[i + 1]
              + " ms) over LRU",
          Math.abs(ratio - 1) < 0.02 ? SAME : Expectation.ratio(ratio),
          r -> r.ratio(TIME, changes, "policy=" + policy, ""));
    }
  }
}
