package io.scopecast.emulator.reproduce;

import static io.scopecast.emulator.reproduce.Expectation.LESS;
import static io.scopecast.emulator.reproduce.Expectation.MORE;
import static io.scopecast.emulator.reproduce.Expectation.SAME;

import io.scopecast.emulator.study.Study;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Section 5 of the 1999 paper. */
final class CellsPlan {
  private static final String THROUGHPUT = "throughput";
  private static final String UPLINK = "uplink_bits_per_query";

  private CellsPlan() {}

  static Plan of(Study study, boolean full) {
    Plan plan =
        new Plan(
            study,
            full ? "patch=0" : "patch=16 seconds=50000",
            3,
            (full
                    ? ""
                    : "Scaled down: the grid and its scopes are whole, but 320 clients stay on a"
                        + " torus of 16 cells, for 50,000 s. They revisit cells more often than"
                        + " the paper's, which helps every scheme but NSI. ")
                + "All cells are measured, where the paper takes 64. A client fetches a query's"
                + " items one after another, and scopes are square blocks of cells.");
    Map<String, String> schemes = Plan.series("scheme", "nsi bvc bvc0.4 gbvc64 isi optimal");
    plan.sweep(
        "residence",
        "Mean residence time, s",
        "",
        "residence=30,150,600,1000",
        schemes,
        THROUGHPUT,
        UPLINK);
    plan.sweep(
        "updates",
        "Seconds between updates (600 over this is the ratio of update rate to handoff rate)",
        "",
        "update-interval=37.5,150,500,4800",
        schemes,
        THROUGHPUT,
        UPLINK);
    plan.sweep(
        "cell-count",
        "Cells",
        "",
        "cells=1024,4096,16384",
        Plan.series("scheme", "nsi bvc0.4 gbvc64 isi"),
        THROUGHPUT,
        UPLINK);
    plan.sweep(
        "distributions",
        "Scope distributions",
        "",
        "distributions=10,100,500",
        Plan.series("scheme", "nsi gbvc64 isi auto"),
        THROUGHPUT);
    residenceClaims(plan);
    updateClaims(plan);
    scaleClaims(plan);
    return plan;
  }

  private static void residenceClaims(Plan plan) {
    plan.ifNot("The effect is small beside the spread between seeds.");
    for (String scheme : List.of("isi", "gbvc64")) {
      String name = scheme.toUpperCase(Locale.ROOT);
      plan.claim(
          "5.1: throughput of " + name + " over NSI's",
          MORE,
          r -> versus(r, THROUGHPUT, "", scheme, "nsi"));
      plan.claim(
          "5.1: uplink cost of " + name + " over NSI's",
          LESS,
          r -> versus(r, UPLINK, "", scheme, "nsi"));
    }
    plan.claim(
        "5.1: throughput of ISI over Optimal's",
        SAME,
        r -> versus(r, THROUGHPUT, "", "isi", "optimal"));
    plan.claim(
        "5.1: uplink cost of BVC over NSI's", LESS, r -> versus(r, UPLINK, "", "bvc", "nsi"));
    plan.claim(
        "5.1: throughput of BVC over NSI's", LESS, r -> versus(r, THROUGHPUT, "", "bvc", "nsi"));
    plan.claim(
        "5.1: throughput of BVC0.4 over NSI's, at a residence of 1,000 s",
        MORE,
        r -> versus(r, THROUGHPUT, "residence=1000", "bvc0.4", "nsi"));
    plan.claim(
        "5.1: throughput of ISI at a residence of 1,000 s over 30 s",
        MORE,
        r -> r.ratio(THROUGHPUT, "scheme=isi", "residence=1000", "residence=30"));
    plan.claim(
        "5.1: throughput of ISI at a residence of 1,000 s over 600 s",
        SAME,
        r -> r.ratio(THROUGHPUT, "scheme=isi", "residence=1000", "residence=600"));
    plan.ifNot(
        "At 30 s most requests are resubmitted, and answers that are on the air at a handoff are"
            + " lost.");
    plan.claim(
        "5.1: throughput of NSI at a residence of 1,000 s over 30 s",
        SAME,
        r -> r.ratio(THROUGHPUT, "scheme=nsi", "residence=1000", "residence=30"));
  }

  private static void updateClaims(Plan plan) {
    plan.ifNot("The effect is small beside the spread between seeds.");
    plan.claim(
        "5.2: throughput of ISI over GBVC64's",
        MORE,
        r -> versus(r, THROUGHPUT, "", "isi", "gbvc64"));
    plan.claim(
        "5.2: throughput of GBVC64 over BVC0.4's",
        MORE,
        r -> versus(r, THROUGHPUT, "", "gbvc64", "bvc0.4"));
    plan.claim(
        "5.3: throughput of ISI over NSI's, at a rate ratio of 0.125",
        MORE,
        r -> versus(r, THROUGHPUT, "update-interval=4800", "isi", "nsi"));
    plan.ifNot(
        "At table 3's five items an update, a cached item still lasts 7,500 s at this ratio, or a"
            + " dozen handoffs. The paper's result needs updates that reach each item far more"
            + " often.");
    plan.claim(
        "5.2, 5.3: throughput of ISI over NSI's, at a rate ratio of 16",
        SAME,
        r -> versus(r, THROUGHPUT, "update-interval=37.5", "isi", "nsi"));
    plan.claim(
        "5.3: throughput of BVC0.4 over NSI's, at a rate ratio of 4",
        LESS,
        r -> versus(r, THROUGHPUT, "update-interval=150", "bvc0.4", "nsi"));
  }

  private static void scaleClaims(Plan plan) {
    plan.ifNot("The effect is small beside the spread between seeds.");
    plan.claim(
        "5.4: throughput of BVC0.4 with 16,384 cells over 1,024",
        LESS,
        r -> r.ratio(THROUGHPUT, "scheme=bvc0.4", "cells=16384", "cells=1024"));
    plan.claim(
        "5.4: throughput of GBVC64 with 16,384 cells over 1,024",
        SAME,
        r -> r.ratio(THROUGHPUT, "scheme=gbvc64", "cells=16384", "cells=1024"));
    plan.claim(
        "5.4: hit ratio of BVC0.4 over NSI's, with 16,384 cells",
        MORE,
        r -> versus(r, "hit_ratio", "cells=16384", "bvc0.4", "nsi"));
    plan.claim(
        "5.4: throughput of BVC0.4 over NSI's, with 16,384 cells",
        LESS,
        r -> versus(r, THROUGHPUT, "cells=16384", "bvc0.4", "nsi"));
    plan.claim(
        "5.5: throughput of ISI with 500 distributions over 10",
        LESS,
        r -> r.ratio(THROUGHPUT, "scheme=isi", "distributions=500", "distributions=10"));
    plan.claim(
        "5.5: throughput of GBVC64 with 500 distributions over 10",
        SAME,
        r -> r.ratio(THROUGHPUT, "scheme=gbvc64", "distributions=500", "distributions=10"));
    plan.claim(
        "Ours: throughput of BVC with real compression over BVC0.4's",
        MORE,
        r -> versus(r, THROUGHPUT, "", "bvc-rle", "bvc0.4"));
    plan.claim(
        "Ours: throughput of auto over Optimal's",
        SAME,
        r -> versus(r, THROUGHPUT, "", "auto", "optimal"));
    plan.claim(
        "Ours: throughput of auto over ISI's, with 500 distributions",
        MORE,
        r -> versus(r, THROUGHPUT, "distributions=500", "auto", "isi"));
  }

  private static double versus(
      Results results, String measure, String common, String scheme, String other) {
    return results.ratio(measure, common, "scheme=" + scheme, "scheme=" + other);
  }
}
