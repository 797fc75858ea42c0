package io.scopecast.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Makes a write depend on its features' not having changed. */
final class ConditionOption {
  @Option(
      names = "--unchanged-since",
      paramLabel = "REVISION",
      description = "Write nothing if a later revision has touched one of these features.")
  @Nullable Long unchangedSince;
}
