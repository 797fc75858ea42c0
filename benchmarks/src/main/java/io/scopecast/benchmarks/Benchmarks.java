package io.scopecast.benchmarks;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The entry point. Figures go to standard output, and progress to standard error. */
@Command(
    name = "benchmarks/run",
    description = "Measure Scopecast beside a peer, on this machine and in one run.",
    mixinStandardHelpOptions = true,
    showDefaultValues = true)
public final class Benchmarks implements Callable<Integer> {
  private static final Map<String, Measure> BY_NAME = new LinkedHashMap<>();

  static {
    BY_NAME.put("nearest", NearestRace::run);
    BY_NAME.put("zone", ZoneRace::run);
    BY_NAME.put("filters", FilterRace::run);
    BY_NAME.put("import", ImportRace::run);
    BY_NAME.put("scale", Scale::run);
    BY_NAME.put("fan-out", FanOut::run);
    BY_NAME.put("handoff", Handoffs::run);
    BY_NAME.put("lateness", Lateness::run);
    BY_NAME.put("follow", FollowRun::run);
    BY_NAME.put("traffic", Traffic::run);
    BY_NAME.put("sweep", Sweep::run);
    BY_NAME.put("cache-hit", options -> InnerLoops.run("CacheHit"));
    BY_NAME.put("fence-hit", options -> InnerLoops.run("FenceHit"));
    BY_NAME.put("eviction", options -> InnerLoops.run("Eviction"));
    BY_NAME.put("point-location", options -> InnerLoops.run("PointLocation"));
  }

  /** One benchmark, which gives its figures. */
  private interface Measure {
    ObjectNode run(Options options) throws Exception;
  }

  @Parameters(
      arity = "0..1",
      paramLabel = "NAME",
      description =
          "nearest, zone, filters, import, scale, fan-out, handoff, lateness, follow,"
              + " traffic, sweep,"
              + " cache-hit, fence-hit, eviction or point-location; all by default.")
  private @Nullable String name;

  @Option(names = "--json", description = "Print one line of JSON for each benchmark.")
  private boolean json;

  @Mixin private Options options;

  @Spec private CommandSpec command;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmarks())
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> {
                  Options.note("benchmarks: " + requireNonNullElse(failure.getMessage(), failure));
                  return 1;
                })
            .execute(args));
  }

  @Override
  public Integer call() throws Exception {
    if (name != null && !BY_NAME.containsKey(name)) {
      throw new ParameterException(command.commandLine(), "there is no benchmark '" + name + "'");
    }
    options.check(name == null);
    for (Map.Entry<String, Measure> each : BY_NAME.entrySet()) {
      if (name == null || name.equals(each.getKey())) {
        JsonNode figures =
            Options.figures().put("benchmark", each.getKey()).setAll(each.getValue().run(options));
        System.out.println(json ? figures : text(figures, ""));
      }
    }
    return 0;
  }

  private static String text(JsonNode figures, String indent) {
    return figures
        .propertyStream()
        .map(
            figure ->
                figure.getValue().isObject()
                    ? indent + figure.getKey() + "\n" + text(figure.getValue(), indent + "  ")
                    : "%-40s %14s%n"
                        .formatted(indent + figure.getKey(), figure.getValue().asText()))
        .collect(Collectors.joining());
  }
}
