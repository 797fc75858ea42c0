package io.scopecast.emulator.reproduce;

import static java.util.Objects.requireNonNull;

import io.scopecast.emulator.study.Runs;
import io.scopecast.emulator.study.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The sweeps and claims of some studies, ready to run. */
public final class Reproduction {
  /** The default policy was tuned on seeds below this one. */
  private static final long FIRST_SEED = 101;

  /**
   * What came of it.
   *
   * @param verdicts for each study, how many claims had each verdict
   */
  public record Summary(Path report, Map<String, Map<String, Long>> verdicts) {}

  private final List<Plan> plans;

  /**
   * Plans one study, or all if {@code name} is null.
   *
   * @param full whether to use the papers' sizes
   */
  public Reproduction(@Nullable String name, boolean full) {
    this(
        Study.all().stream()
            .filter(study -> name == null || study.name().equals(name))
            .map(study -> planOf(study, full))
            .toList());
    if (plans.isEmpty()) {
      throw new IllegalArgumentException(
          "there is no study '"
              + name
              + "'; there are: "
              + Study.all().stream().map(Study::name).collect(Collectors.joining(", ")));
    }
  }

  Reproduction(List<Plan> plans) {
    this.plans = plans;
  }

  /** Every run that a sweep or a claim reads, each once. */
  public Set<Runs.Key> runs() {
    Set<Runs.Key> keys = new LinkedHashSet<>();
    for (Plan plan : plans) {
      Outcome dryRun =
          outcome(
              plan,
              (key, measure) -> {
                keys.add(key);
                return 1.0;
              });
      dryRun.findings();
      plan.sweeps.forEach(sweep -> dryRun.lines(sweep, sweep.measures().get(0)));
    }
    return keys;
  }

  /** Runs everything, and writes the report into a folder. */
  public Summary run(Path folder, int threads, Runnable afterEachRun)
      throws IOException, InterruptedException {
    Files.createDirectories(folder);
    Runs runs = new Runs(runs(), threads, afterEachRun);
    List<Outcome> outcomes =
        plans.stream()
            .map(plan -> outcome(plan, (key, measure) -> requireNonNull(runs.of(key).get(measure))))
            .toList();
    Map<String, Map<String, Long>> verdicts = new LinkedHashMap<>();
    for (Outcome outcome : outcomes) {
      Map<String, Long> counts = new LinkedHashMap<>();
      for (Expectation.Verdict verdict : Expectation.Verdict.values()) {
        counts.put(
            verdict.text,
            outcome.findings().stream().filter(finding -> finding.verdict() == verdict).count());
      }
      verdicts.put(outcome.plan().study.name(), counts);
    }
    return new Summary(Report.write(outcomes, folder), verdicts);
  }

  private static Outcome outcome(Plan plan, BiFunction<Runs.Key, String, Double> measures) {
    return new Outcome(
        plan,
        LongStream.range(FIRST_SEED, FIRST_SEED + plan.seeds)
            .<Results>mapToObj(
                seed ->
                    (measure, changes) ->
                        measures.apply(
                            new Runs.Key(plan.study, plan.settings.with(changes), seed), measure))
            .toList());
  }

  private static Plan planOf(Study study, boolean full) {
    return switch (study.name()) {
      case "cells" -> CellsPlan.of(study, full);
      case "ranges" -> RangesPlan.of(study);
      case "geometric" -> GeometricPlan.of(study, full);
      default -> RoamingPlan.of(study, full);
    };
  }
}
