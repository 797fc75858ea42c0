package io.scopecast.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What each release stored and named, as {@code compat/freeze} recorded it. */
final class Releases {
  private static final Path COMPAT = Path.of(System.getProperty("scopecast.home"), "compat");

  private Releases() {}

  /** A folder for each release. */
  static List<Path> all() throws IOException {
    try (Stream<Path> files = Files.list(COMPAT)) {
      return files.filter(Files::isDirectory).sorted().toList();
    }
  }

  /** The folder of the release that is being recorded. */
  static Path beingFrozen() {
    return COMPAT.resolve(System.getProperty("scopecast.freeze"));
  }

  /** The metrics of a scrape that start with the prefix, with the names of their labels. */
  static List<String> metricNames(String scrape, String prefix) {
    return scrape
        .lines()
        .filter(line -> line.startsWith(prefix))
        .map(line -> "metric " + line.replaceAll("=\"[^\"]*\"| \\S+$", ""))
        .toList();
  }
}
