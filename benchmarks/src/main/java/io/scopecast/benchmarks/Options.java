package io.scopecast.benchmarks;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.emulator.Installation;
import io.scopecast.formats.FeatureFile;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What a benchmark runs on, and for how long. */
final class Options {
  @Option(
      names = "--data",
      paramLabel = "FILE",
      description = "The features: zones for 'zone', otherwise points. By default the sample's.")
  private @Nullable Path data;

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "For traffic and handoff: recorded trips. By default traffic generates some.")
  @Nullable Path trace;

  @Option(
      names = "--changes",
      paramLabel = "FILE",
      description = "For traffic: changes to replay, as time,id and the properties that changed.")
  @Nullable Path changes;

  @Option(
      names = "--where",
      paramLabel = "FILTER",
      description =
          "For traffic: which features count. For filters: some that few pass, between semicolons.")
  private String where = "";

  @Option(
      names = "--select",
      paramLabel = "NAME",
      split = ",",
      description = "For traffic: the properties to fetch; all by default.")
  private @Nullable List<String> select;

  @Option(
      names = "--speed",
      paramLabel = "M/S",
      description = "For traffic: the speed of generated trips, and of the trip on real sockets.")
  double speed = 25;

  @Option(
      names = "--socket-seconds",
      paramLabel = "N",
      description =
          "For traffic: how long to count on real sockets, which needs Linux and ss; 0 for not at"
              + " all.")
  int socketSeconds = 120;

  @Option(names = "--connections", paramLabel = "N", description = "To each server.")
  int connections = 4;

  @Option(
      names = "--clients",
      paramLabel = "N",
      description = "For fan-out and lateness: the subscribers.")
  int clients = 10_000;

  @Option(
      names = "--clients-per-connection",
      paramLabel = "N",
      description = "For fan-out: how many subscribers share a connection.")
  int clientsPerConnection = 1;

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "The length of a round. A warm-up takes several.")
  private double seconds = 2;

  static ObjectNode figures() {
    return JsonNodeFactory.instance.objectNode();
  }

  static void note(String progress) {
    System.err.println(progress);
  }

  /** Three significant digits are all that a timing has. */
  static BigDecimal rounded(double figure) {
    BigDecimal short3 = new BigDecimal(figure, new java.math.MathContext(3));
    return short3.setScale(Math.max(0, short3.scale()), java.math.RoundingMode.UNNECESSARY);
  }

  static double median(List<Double> figures) {
    return figures.stream().sorted().toList().get(figures.size() / 2);
  }

  void check(boolean runsAll) {
    if (connections < 1
        || connections > 64
        || clients < 1_000
        || clients > 100_000
        || !(seconds > 0 && seconds <= 600)) {
      throw new IllegalArgumentException(
          "--connections is from 1 to 64, --clients from 1000 to 100000, and --seconds above 0 and"
              + " at most 600");
    }
    if (!(speed >= 0 && speed <= 300)
        || (socketSeconds != 0 && (socketSeconds < 60 || socketSeconds > 3_600))) {
      throw new IllegalArgumentException(
          "--speed is from 0 to 300, and --socket-seconds 0 or from 60 to 3600");
    }
    // Each has two streams, and a connection has a thousand at most.
    if (clientsPerConnection < 1 || clientsPerConnection > 400) {
      throw new IllegalArgumentException("--clients-per-connection is from 1 to 400");
    }
    if (runsAll && data != null) {
      throw new IllegalArgumentException("no one file suits all benchmarks, so name one");
    }
  }

  /** The query of --where and --select, which may name only properties that some point has. */
  Query nearest(List<Feature> points) {
    List<String> known = Features.propertiesOf(List.of(), points);
    if (select != null && !known.containsAll(select)) {
      throw new IllegalArgumentException("--select must be among: " + String.join(", ", known));
    }
    return new Query.Nearest(
        VirtualServer.LAYER,
        1,
        Filter.parse(where, known),
        select == null ? Projection.ALL : new Projection(Set.copyOf(select)));
  }

  List<String> filters(String byDefault) {
    return List.of((where.isEmpty() ? byDefault : where).split(";"));
  }

  Duration rounds(int count) {
    return Duration.ofNanos((long) (count * seconds * 1e9));
  }

  List<Feature> features(LayerKind kind) {
    Path file =
        requireNonNullElse(
            data, Installation.sample(kind == LayerKind.POINTS ? "towns.csv" : "counties.geojson"));
    FeatureFile read = FeatureFile.read(file);
    if (read.kind() != kind) {
      throw new IllegalArgumentException(
          file + " holds " + read.kind() + ", and this benchmark needs " + kind);
    }
    return read.features();
  }
}
