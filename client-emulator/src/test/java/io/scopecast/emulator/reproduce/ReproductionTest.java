package io.scopecast.emulator.reproduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scopecast.emulator.study.Estimate;
import io.scopecast.emulator.study.Study;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReproductionTest {
  @TempDir Path temp;

  private Map<String, String> filesOn(int threads) throws Exception {
    List<Plan> plans = new ArrayList<>();
    List<String> small =
        List.of(
            "patch=16 seconds=2000 items=50 scheme=auto",
            "size=100 queries=30",
            "items=10 queries=500",
            "clients=10 queries=5 downlink=200");
    List<String> ranges =
        List.of("residence=100,600", "cache-kb=16,64", "theta=0,1", "areas=10,20");
    for (int i = 0; i < 4; i++) {
      Plan plan = new Plan(Study.all().get(i), small.get(i), 2, "<small>");
      plan.sweep("sweep", "x", "", ranges.get(i), Map.of("line", ""), "hit_ratio");
      plan.ifNot("because");
      plan.claim("too much", Expectation.atLeast(50), r -> r.of("hit_ratio", ""));
      plans.add(plan);
    }
    Path folder = temp.resolve("on" + threads);
    new Reproduction(plans).run(folder, threads, () -> {});
    Map<String, String> files = new TreeMap<>();
    try (Stream<Path> paths = Files.list(folder)) {
      for (Path path : paths.toList()) {
        files.put(path.getFileName().toString(), Files.readString(path));
      }
    }
    return files;
  }

  @Test
  @Tag("long")
  void writesTheSameBytesOnOneThreadOrSeveral() throws Exception {
    Map<String, String> files = filesOn(1);
    assertThat(files).hasSize(10).isEqualTo(filesOn(3));
    assertThat(files.get("report.html"))
        .contains("&lt;small&gt;", "not reproduced", "because", "<svg");
  }

  @ParameterizedTest
  @CsvSource({
    "1.10,0.02,REPRODUCED",
    "1.50,0.02,DIRECTION_ONLY",
    "1.03,0.01,DIRECTION_ONLY",
    "1.10,0.20,UNCLEAR",
    "1.06,0.02,UNCLEAR",
    "1.04,0.02,UNCLEAR",
    "1.19,0.02,UNCLEAR",
    "1.21,0.02,UNCLEAR",
    "1.10,NaN,UNCLEAR",
    "0.90,0.02,NOT_REPRODUCED",
    "1.00,0.01,NOT_REPRODUCED"
  })
  void aVerdictFollowsFromTheInterval(double mean, double margin, Expectation.Verdict verdict) {
    assertThat(Expectation.ratio(1.1).judge(new Estimate(mean, margin))).isEqualTo(verdict);
  }

  @Test
  void aClaimWhoseIntervalIncludesItsThresholdIsUnclear() {
    assertThat(
            List.of(
                Expectation.atLeast(1.25).judge(new Estimate(1.27, 0.06)),
                Expectation.atMost(0.1).judge(new Estimate(0.09, 0.02)),
                Expectation.SAME.judge(new Estimate(1, 0.25)),
                Expectation.about(30).judge(new Estimate(34, 4)),
                Expectation.MORE.judge(new Estimate(1.5, 0.5))))
        .containsOnly(Expectation.Verdict.UNCLEAR);
  }

  @Test
  void anExactResultIsNeverUnclear() {
    Estimate one = new Estimate(1, 0);
    assertThat(Expectation.atLeast(1).judge(one)).isEqualTo(Expectation.Verdict.REPRODUCED);
    assertThat(Expectation.MORE.judge(one)).isEqualTo(Expectation.Verdict.NOT_REPRODUCED);
  }

  @ParameterizedTest
  @CsvSource({
    "1.27,0.06,The interval includes the claim's threshold of 1.25.",
    "1.23,0.06,The interval includes the claim's threshold of 1.25. Other sites.",
    "1.27,NaN,One seed gives no interval.",
    "1.10,0.06,Other sites.",
    "1.40,0.06,''"
  })
  void anUnclearClaimNamesItsThreshold(double mean, double margin, String reason) {
    Plan.Claim claim = new Plan.Claim("gain", Expectation.atLeast(1.25), r -> 0, "Other sites.");
    Estimate measured = new Estimate(mean, margin);
    assertThat(new Outcome.Finding(claim, measured, claim.expected().judge(measured)).reason())
        .isEqualTo(reason);
  }

  @Test
  void theIntervalIsStudents() {
    assertThat(Estimate.of(1, 2, 3).margin()).isCloseTo(4.303 / Math.sqrt(3), within(0.001));
  }

  @Test
  void theFullPlanUsesThePapersSizes() {
    assertThat(new Reproduction("cells", true).runs())
        .isNotEmpty()
        .allMatch(
            run ->
                run.settings().values().get("patch").equals("0")
                    && run.settings().values().get("seconds").equals("200000"));
  }
}
