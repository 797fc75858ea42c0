package io.scopecast.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.emulator.study.Estimate;
import io.scopecast.emulator.study.Runs;
import io.scopecast.emulator.study.Settings;
import io.scopecast.emulator.study.Study;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.stream.LongStream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code simulate STUDY}, whose options are that study's parameters. */
final class SimulateCommand implements Callable<Integer> {
  private static final int MAX_SEEDS = 1_000;

  /** The command that holds one subcommand for each study. */
  @Command(
      name = "simulate",
      description =
          "Run one configuration of a paper's study in virtual time, with the shipping code.",
      modelTransformer = Studies.class)
  static final class Group {}

  /** Adds the subcommands. */
  static final class Studies implements CommandLine.IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec group) {
      for (Study study : Study.all()) {
        CommandSpec spec = CommandSpec.forAnnotatedObject(new SimulateCommand(study));
        spec.usageMessage().description("After " + study.paper() + ".");
        for (Study.Parameter parameter : study.parameters()) {
          spec.addOption(
              OptionSpec.builder("--" + parameter.name())
                  .type(String.class)
                  .paramLabel("X")
                  .defaultValue(parameter.byDefault().isEmpty() ? null : parameter.byDefault())
                  .description(parameter.description())
                  .build());
        }
        group.addSubcommand(study.name(), spec);
      }
      return group;
    }
  }

  private final Study study;

  @Spec private CommandSpec spec;

  @Option(names = "--seeds", paramLabel = "N", description = "How many runs to average.")
  private int seeds = 1;

  @Option(
      names = {"--first-seed", "--seed"},
      paramLabel = "N",
      description = "The seed of the first.")
  private long firstSeed = 1;

  @Mixin private ThreadsOption threads;

  @Mixin private Output output;

  SimulateCommand(Study study) {
    this.study = study;
  }

  @Override
  public Integer call() throws InterruptedException {
    if (seeds < 1 || seeds > MAX_SEEDS) {
      throw new IllegalArgumentException("--seeds must be from 1 to " + MAX_SEEDS);
    }
    Settings settings = settings();
    List<Runs.Key> keys =
        LongStream.range(firstSeed, firstSeed + seeds)
            .mapToObj(seed -> new Runs.Key(study, settings, seed))
            .toList();
    Runs runs = new Runs(keys, threads.count, () -> {});
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    for (String measure : runs.of(keys.get(0)).keySet()) {
      estimates.put(
          measure,
          Estimate.of(
              keys.stream()
                  .mapToDouble(key -> requireNonNull(runs.of(key).get(measure)))
                  .toArray()));
    }
    output.result(() -> json(settings, estimates), () -> text(estimates));
    return 0;
  }

  private Settings settings() {
    Settings settings = study.defaults();
    for (Study.Parameter parameter : study.parameters()) {
      settings =
          settings.with(
              parameter.name(),
              requireNonNullElse(spec.findOption(parameter.name()).<String>getValue(), ""));
    }
    return settings;
  }

  private JsonNode json(Settings settings, Map<String, Estimate> estimates) {
    ObjectNode node = Output.object().put("study", study.name()).put("seeds", seeds);
    estimates.forEach((measure, estimate) -> node.put(measure, estimate.mean()));
    if (seeds > 1) {
      ObjectNode intervals = node.putObject("ci95");
      estimates.forEach(
          (measure, estimate) ->
              intervals.putArray(measure).add(estimate.low()).add(estimate.high()));
    }
    settings.values().forEach(node.putObject("settings")::put);
    return node;
  }

  private String text(Map<String, Estimate> estimates) {
    StringJoiner lines = new StringJoiner("\n");
    estimates.forEach((measure, estimate) -> lines.add("%-24s %s".formatted(measure, estimate)));
    return (seeds > 1 ? lines.add("Means of " + seeds + " seeds, with 95 % intervals.") : lines)
        .toString();
  }
}
