package io.scopecast.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Area;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.reading.Reading;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Coordinate;

/** Writes files, and reads them as the command does. */
abstract class UserFiles {
  @TempDir Path temp;
  Reading reading = readingOf(null, false);

  static Reading readingOf(String sourceLayer, boolean asPoints) {
    return new Reading(
        new ReadOptions(null, null, null, null, null, null, null, false, sourceLayer, asPoints),
        () -> {});
  }

  @AfterEach
  void close() {
    reading.close();
  }

  void pick(String sourceLayer) {
    reading.close();
    reading = readingOf(sourceLayer, false);
  }

  Path file(String name, byte[] bytes) throws IOException {
    Files.createDirectories(temp.resolve(name).getParent());
    return Files.write(temp.resolve(name), bytes);
  }

  /** Single quotes stand for double ones. */
  Path text(String text) throws IOException {
    return file("in", text.replace('\'', '"').getBytes(UTF_8));
  }

  /** From names and contents in turn. The contents are text or bytes. */
  Path zip(Object... members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (int i = 0; i < members.length; i += 2) {
        zip.putNextEntry(new ZipEntry((String) members[i]));
        zip.write(
            members[i + 1] instanceof String text ? text.getBytes(UTF_8) : (byte[]) members[i + 1]);
      }
    }
    return file("archive", bytes.toByteArray());
  }

  List<Feature> read(Path file) {
    return read(file, null);
  }

  List<Feature> read(Path file, LayerKind kind) {
    return FeatureFile.read(file, FeatureFile.Wanted.of(kind), reading).features();
  }

  void assertRefused(Path file, String... parts) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(file))
        .withMessageContainingAll(parts);
  }

  static boolean covers(Feature zone, double lon, double lat) {
    return ((Area) zone.shape()).geometry().covers(Area.JTS.createPoint(new Coordinate(lon, lat)));
  }
}
