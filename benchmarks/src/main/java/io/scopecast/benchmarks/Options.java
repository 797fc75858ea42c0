package io.scopecast.benchmarks;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.emulator.Installation;
import io.scopecast.formats.FeatureFile;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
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
      description = "For traffic: recorded trips. By default they are generated.")
  @Nullable Path trace;

  @Option(names = "--connections", paramLabel = "N", description = "To each server.")
  int connections = 4;

  @Option(
      names = "--clients",
      paramLabel = "N",
      description = "For fan-out: the subscribers, each on a connection of its own.")
  int clients = 10_000;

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
    if (runsAll && data != null) {
      throw new IllegalArgumentException("no one file suits all benchmarks, so name one");
    }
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
