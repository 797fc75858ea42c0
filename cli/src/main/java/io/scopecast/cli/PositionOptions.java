package io.scopecast.cli;

import io.scopecast.core.space.Position;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** A position on the command line. */
final class PositionOptions {
  @Option(
      names = "--lon",
      paramLabel = "X",
      required = true,
      description = "Longitude, in degrees.",
      showDefaultValue = CommandLine.Help.Visibility.NEVER)
  private double lon;

  @Option(
      names = "--lat",
      paramLabel = "Y",
      required = true,
      description = "Latitude, in degrees.",
      showDefaultValue = CommandLine.Help.Visibility.NEVER)
  private double lat;

  Position position() {
    return Position.ofLonLat(lon, lat);
  }
}
