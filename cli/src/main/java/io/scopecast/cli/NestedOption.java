package io.scopecast.cli;

import picocli.CommandLine.Option;

/** How JSON output gives the properties that are lists or objects. */
final class NestedOption {
  @Option(
      names = "--nested",
      description = "In JSON, give lists and objects as they were sent, and not as their text.")
  boolean isNested;
}
