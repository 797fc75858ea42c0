package io.scopecast.cli;

import picocli.CommandLine.Option;

/** How many simulation runs go at once. */
final class ThreadsOption {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "How many runs at once. It does not change the results.")
  int count = Runtime.getRuntime().availableProcessors();
}
