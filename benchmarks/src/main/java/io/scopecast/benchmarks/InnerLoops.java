package io.scopecast.benchmarks;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * Runs one JMH class, and gives each time with its ratio to that of the class's method {@code
 * peer}.
 */
final class InnerLoops {
  private InnerLoops() {}

  static ObjectNode run(String className) throws RunnerException {
    Collection<RunResult> results =
        new Runner(
                new OptionsBuilder()
                    .include("\\." + className + "\\.")
                    .jvmArgs("-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch")
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .run();
    ObjectNode figures = Options.figures();
    Map<String, Double> peers = new HashMap<>();
    results.stream()
        .filter(result -> method(result).equals("peer"))
        .forEach(result -> peers.put(parameters(result), result.getPrimaryResult().getScore()));
    for (RunResult result : results) {
      double nanos = result.getPrimaryResult().getScore();
      ObjectNode row =
          figures
              .withObjectProperty(parameters(result))
              .put(method(result) + "_nanos", Options.rounded(nanos));
      if (!method(result).equals("peer")) {
        row.put(
            method(result) + "_times_peer",
            Options.rounded(nanos / requireNonNull(peers.get(parameters(result)))));
      }
    }
    return figures;
  }

  private static String method(RunResult result) {
    return result.getParams().getBenchmark().replaceFirst(".*\\.", "");
  }

  private static String parameters(RunResult result) {
    return result.getParams().getParamsKeys().stream()
        .map(key -> key + "_" + result.getParams().getParam(key))
        .collect(Collectors.joining("_"));
  }
}
