package io.scopecast.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.reading.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Jazzer's way in. Whatever the bytes, they are read, or refused with a message for users. */
public final class FuzzTarget {
  /** Parts the .shp, the .dbf and the .prj of a Shapefile in one input. */
  static final String BETWEEN_FILES = "=NEXT=";

  private static final Pattern FOR_PROGRAMMERS =
      Pattern.compile(
          "(?s).*(: null$|java\\.lang|org\\.locationtech|com\\.fasterxml|JsonReadFeature).*");

  private FuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    Path folder = Files.createTempDirectory("fuzz");
    String text = new String(bytes, ISO_8859_1);
    String[] parts = text.split(BETWEEN_FILES, 3);
    List<Path> files = Stream.of("a.shp", "a.dbf", "a.prj").map(folder::resolve).toList();
    try {
      for (int i = 0; i < parts.length; i++) {
        Files.writeString(files.get(i), parts[i], ISO_8859_1);
      }
      check(
          text,
          reading ->
              FeatureFile.read(
                  files.get(0), new FeatureFile.Wanted(null, bytes.length % 2 == 0), reading));
      check(text, reading -> Trace.readAll(files.get(0), reading));
    } finally {
      for (Path file : files) {
        Files.deleteIfExists(file);
      }
      Files.delete(folder);
    }
  }

  private static void check(String text, Consumer<Reading> read) {
    try (Reading reading = new Reading(ReadOptions.none(null, false), () -> {})) {
      read.accept(reading);
    } catch (IllegalArgumentException refusal) {
      Matcher jargon = FOR_PROGRAMMERS.matcher(refusal.getMessage());
      if (jargon.matches() && !text.contains(jargon.group(1))) {
        throw new AssertionError("a message for programmers", refusal);
      }
    }
  }
}
