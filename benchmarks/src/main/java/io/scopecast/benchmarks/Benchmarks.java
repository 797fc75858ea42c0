package io.scopecast.benchmarks;

import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs JMH, and prints each time as a ratio to that of its class's method {@code peer}. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] args) throws RunnerException {
    String pattern = args.length == 0 ? "" : "(?i)" + Pattern.quote(args[0].replace("-", ""));
    Collection<RunResult> results =
        new Runner(new OptionsBuilder().include(pattern).verbosity(VerboseMode.SILENT).build())
            .run();
    Map<String, Double> nanos = new TreeMap<>();
    results.forEach(result -> nanos.put(label(result), result.getPrimaryResult().getScore()));
    nanos.forEach(
        (label, time) ->
            System.out.printf(
                Locale.ROOT,
                "%-60s %,10.0f ns %8.2f × peer%n",
                label,
                time,
                time / nanos.getOrDefault(label.replaceFirst("\\w+$", "peer"), Double.NaN)));
  }

  /** The class, its parameters, and last the method. */
  private static String label(RunResult result) {
    String[] name = result.getParams().getBenchmark().split("\\.", -1);
    String parameters =
        result.getParams().getParamsKeys().stream()
            .map(key -> key + "=" + result.getParams().getParam(key) + " ")
            .collect(Collectors.joining());
    return name[name.length - 2] + " " + parameters + name[name.length - 1];
  }
}
