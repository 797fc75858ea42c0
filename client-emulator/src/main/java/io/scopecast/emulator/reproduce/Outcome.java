package io.scopecast.emulator.reproduce;

import io.scopecast.emulator.study.Estimate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A plan, with the results of all its runs. */
record Outcome(Plan plan, List<Results> bySeed) {
  /** A claim, and how it fared. */
  record Finding(Plan.Claim claim, Estimate measured, Expectation.Verdict verdict) {
    /** The plan's reason explains a miss, so it is left out where the mean is as expected. */
    String reason() {
      return switch (verdict) {
        case REPRODUCED -> "";
        case DIRECTION_ONLY, NOT_REPRODUCED -> claim.reason();
        case UNCLEAR -> {
          String doubt = claim.expected().doubt(measured);
          yield claim.expected().admits(measured.mean())
              ? doubt
              : (doubt + " " + claim.reason()).strip();
        }
      };
    }
  }

  List<Finding> findings() {
    List<Finding> findings = new ArrayList<>();
    for (Plan.Claim claim : plan.claims) {
      Estimate measured = Estimate.of(bySeed.stream().mapToDouble(claim.measure()).toArray());
      findings.add(new Finding(claim, measured, claim.expected().judge(measured)));
    }
    return findings;
  }

  /** Each line of a sweep, by its label. */
  Map<String, List<Estimate>> lines(Plan.Sweep sweep, String measure) {
    Map<String, List<Estimate>> lines = new LinkedHashMap<>();
    for (String label : sweep.series().keySet()) {
      lines.put(
          label,
          sweep.values().stream()
              .map(
                  value ->
                      Estimate.of(
                          bySeed.stream()
                              .mapToDouble(r -> r.of(measure, sweep.changes(label, value)))
                              .toArray()))
              .toList());
    }
    return lines;
  }
}
