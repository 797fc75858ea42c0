package io.scopecast.cli;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.formats.ChangeFile;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.ReadOptions;
import io.scopecast.formats.Reading;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read a file that does not speak for itself. */
final class FileOptions {
  private static final int MEGABYTES_WORTH_A_BAR = 5;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The file's encoding, such as windows-1252.")
  private @Nullable Charset encoding;

  @Option(
      names = "--crs",
      paramLabel = "CODE",
      description = "The file's coordinate system, such as EPSG:25830.")
  private @Nullable String crs;

  @Option(
      names = "--lon-column",
      paramLabel = "NAME",
      description = "The column of longitudes, or of eastings.")
  private @Nullable String lonColumn;

  @Option(
      names = "--lat-column",
      paramLabel = "NAME",
      description = "The column of latitudes, or of northings.")
  private @Nullable String latColumn;

  @Option(
      names = "--id-column",
      paramLabel = "NAME",
      description = "The column or property of ids, or of a trace's journeys.")
  private @Nullable String idColumn;

  @Option(
      names = "--lon-first",
      description = "A column of pairs holds 'lon, lat', and not 'lat, lon'.")
  private boolean lonFirst;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "How to read 01/02/2024 in a trace or changes: dmy or mdy.")
  private ReadOptions.@Nullable DateOrder dateOrder;

  @Option(
      names = "--strict",
      description = "Refuse a file with an unusable row, in place of skipping the row.")
  private boolean strict;

  FeatureFile features(Path file, @Nullable LayerKind kind, Output output) {
    return read(file, output, reading -> FeatureFile.read(file, kind, reading));
  }

  /** Reads the file that the options describe, and says how. */
  <T> T read(Path file, Output output, Function<Reading, T> reader) {
    return read(
        file,
        new ReadOptions(encoding, crs, lonColumn, latColumn, idColumn, lonFirst, dateOrder, strict),
        output,
        reader);
  }

  /** Reads positions or a trace. Beside a layer's file, the options describe that one. */
  <T> T readBeside(LayerSource layer, Path file, Output output, Function<Reading, T> reader) {
    return layer.file == null
        ? read(file, output, reader)
        : read(
            file,
            new ReadOptions(null, null, null, null, null, false, dateOrder, strict),
            output,
            reader);
  }

  /**
   * Reads changes, of which no row may be skipped, since later ones build on it.
   *
   * @param alone whether the command reads no other file, which the options would describe
   */
  List<ChangeFile.Batch> changes(Path file, List<Feature> layer, boolean alone, Output output) {
    ReadOptions options =
        alone
            ? new ReadOptions(
                encoding, crs, lonColumn, latColumn, idColumn, lonFirst, dateOrder, true)
            : new ReadOptions(null, null, null, null, null, false, dateOrder, true);
    return read(file, options, output, reading -> ChangeFile.read(file, layer, reading));
  }

  private static <T> T read(
      Path file, ReadOptions options, Output output, Function<Reading, T> reader) {
    long megabytes = file.toFile().length() / 1_000_000;
    Reading reading =
        new Reading(
            options,
            megabytes < MEGABYTES_WORTH_A_BAR ? () -> {} : output.progress("MB", megabytes)::step);
    T result = reader.apply(reading);
    List<String> facts = new ArrayList<>(reading.choices());
    if (!reading.boundingBox().isEmpty()) {
      facts.add(
          String.format(
              Locale.ROOT,
              "lon %1$.4f to %3$.4f, lat %2$.4f to %4$.4f",
              reading.boundingBox().toArray()));
    }
    output.note("Read " + file.getFileName() + ": " + String.join("; ", facts) + ".");
    if (reading.skipped() > 0) {
      output.note(
          "warning: skipped "
              + Output.count(reading.skipped(), "unusable row")
              + "; --strict would refuse the file");
      reading.skips().forEach(skip -> output.note("  " + skip));
    }
    return result;
  }
}
