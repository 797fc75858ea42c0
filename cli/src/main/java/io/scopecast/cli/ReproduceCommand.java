package io.scopecast.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.emulator.reproduce.Reproduction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reproduce",
    description = "Run the papers' sweeps, and hold each of their claims against the results.")
final class ReproduceCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "STUDY",
      description = "cells, ranges, geometric or roaming; all four by default.")
  private @Nullable String study;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "Where to write the CSV files, the charts and report.html.")
  private Path folder;

  @Option(
      names = "--full",
      description =
          "Use the papers' sizes. That takes days of processor time, and 4 GB of heap for each"
              + " thread.")
  private boolean full;

  @Mixin private ThreadsOption threads;

  @Mixin private Output output;

  @Override
  public Integer call() throws InterruptedException {
    Reproduction reproduction = new Reproduction(study, full);
    if (!full) {
      output.note("All studies but ranges are scaled down; the report says how.");
    }
    Reproduction.Summary summary;
    try {
      summary =
          reproduction.run(
              folder, threads.count, output.progress("runs", reproduction.runs().size())::step);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "cannot write into "
              + folder
              + ": "
              + e.getClass().getSimpleName().replace("Exception", ""),
          e);
    }
    output.result(() -> json(summary), () -> text(summary));
    return 0;
  }

  private static JsonNode json(Reproduction.Summary summary) {
    ObjectNode node = Output.object().put("report", summary.report().toString());
    ObjectNode verdicts = node.putObject("verdicts");
    summary.verdicts().forEach((name, counts) -> counts.forEach(verdicts.putObject(name)::put));
    return node;
  }

  private static String text(Reproduction.Summary summary) {
    StringJoiner lines = new StringJoiner("\n");
    summary
        .verdicts()
        .forEach(
            (name, counts) ->
                lines.add(
                    "%-10s %s"
                        .formatted(
                            name,
                            counts.entrySet().stream()
                                .map(c -> c.getValue() + " " + c.getKey())
                                .collect(Collectors.joining(", ")))));
    return lines.add("The report is " + summary.report()).toString();
  }
}
