package io.scopecast.cli;

import io.scopecast.core.feature.Feature;
import io.scopecast.formats.ChangeFile;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.input.Charsets;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.reading.Reading;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** How to read a file that does not speak for itself. */
final class FileOptions {
  private static final int MEGABYTES_WORTH_A_BAR = 5;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      converter = Encoding.class,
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
      names = "--lat-first",
      description = "A JSON list of two numbers holds [lat, lon], and not [lon, lat].")
  private boolean latFirst;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "How to read 01/02/2024 in a trace or changes: dmy or mdy.")
  private ReadOptions.@Nullable DateOrder dateOrder;

  @Option(
      names = "--strict",
      description = "Refuse a file with an unusable row, in place of skipping the row.")
  private boolean strict;

  @Option(
      names = {"--source-layer", "--sheet"},
      paramLabel = "NAME",
      description = "Which layer, sheet, folder or list of the file to read.")
  private @Nullable String sourceLayer;

  @Option(names = "--as-points", description = "Read each polygon or line as one point on it.")
  private boolean asPoints;

  FeatureFile features(Path file, FeatureFile.Wanted wanted, Output output) {
    return read(file, output, reading -> FeatureFile.read(file, wanted, reading));
  }

  /** For a file whose features are used while it is still being read. The caller closes it. */
  Reading begin(Path file, Output output) {
    return begin(file, options(strict), output);
  }

  /** Reads the file that the options describe, and says how. */
  <T> T read(Path file, Output output, Function<Reading, T> reader) {
    return read(file, options(strict), output, reader);
  }

  /** Reads positions or a trace. Beside a layer's file, the options describe that one. */
  <T> T readBeside(LayerSource layer, Path file, Output output, Function<Reading, T> reader) {
    return layer.file == null
        ? read(file, output, reader)
        : read(file, ReadOptions.none(dateOrder, strict), output, reader);
  }

  /**
   * Reads changes, of which no row may be skipped, since later ones build on it.
   *
   * @param alone whether the command reads no other file, which the options would describe
   */
  List<ChangeFile.Batch> changes(Path file, List<Feature> layer, boolean alone, Output output) {
    ReadOptions options = alone ? options(true) : ReadOptions.none(dateOrder, true);
    return read(file, options, output, reading -> ChangeFile.read(file, layer, reading));
  }

  private static <T> T read(
      Path file, ReadOptions options, Output output, Function<Reading, T> reader) {
    try (Reading reading = begin(file, options, output)) {
      T result = reader.apply(reading);
      tell(file, reading, output);
      return result;
    }
  }

  ReadOptions options() {
    return options(strict);
  }

  private ReadOptions options(boolean isStrict) {
    if (lonFirst && latFirst) {
      throw new IllegalArgumentException("give either --lon-first or --lat-first");
    }
    return new ReadOptions(
        encoding,
        crs,
        lonColumn,
        latColumn,
        idColumn,
        lonFirst ? ReadOptions.PairOrder.LON_LAT : latFirst ? ReadOptions.PairOrder.LAT_LON : null,
        dateOrder,
        isStrict,
        sourceLayer,
        asPoints);
  }

  private static Reading begin(Path file, ReadOptions options, Output output) {
    long megabytes = file.toFile().length() / 1_000_000;
    return new Reading(
        options,
        megabytes < MEGABYTES_WORTH_A_BAR ? () -> {} : output.progress("MB", megabytes)::step);
  }

  /** Says how a file was read, and what was changed or left out. */
  static void tell(Path file, Reading reading, Output output) {
    List<String> facts = new ArrayList<>(reading.choices());
    if (!reading.boundingBox().isEmpty()) {
      facts.add(
          String.format(
              Locale.ROOT,
              "lon %1$.4f to %3$.4f, lat %2$.4f to %4$.4f",
              reading.boundingBox().toArray()));
    }
    output.note("Read " + file.getFileName() + ": " + String.join("; ", facts) + ".");
    reading.warnings().forEach(warning -> output.note("warning: " + warning));
    reading.otherKinds().forEach(output::note);
    if (reading.unusable() > 0) {
      output.note(
          "warning: skipped "
              + Output.count(reading.unusable(), "unusable row")
              + "; --strict would refuse the file");
      reading.skips().forEach(skip -> output.note("  " + skip));
    }
  }

  /** Names mean what they mean on Windows. */
  static final class Encoding implements CommandLine.ITypeConverter<Charset> {
    @Override
    public Charset convert(String name) {
      try {
        return Charsets.named(name);
      } catch (IllegalArgumentException e) {
        throw new CommandLine.TypeConversionException(e.getMessage());
      }
    }
  }
}
