package io.scopecast.sources.feed;

import static java.util.Objects.requireNonNull;

import io.scopecast.formats.reading.FileLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** A file with its companions, such as those of a Shapefile; or a folder. */
final class LocalDocument implements Document {
  /** A file that has not changed for this long is taken to be completely written. */
  private static final Duration SETTLING = Duration.ofMillis(300);

  private static final int MAX_DEPTH = 3;

  private final Path file;
  private List<String> stamp = List.of();

  LocalDocument(Path file) {
    this.file = file.toAbsolutePath().normalize();
  }

  @Override
  public String name() {
    return file.toString();
  }

  @Override
  public boolean refresh() throws IOException, InterruptedException {
    if (!Files.exists(file)) {
      throw new IllegalArgumentException(file + ": no such file");
    }
    List<String> now = stamp();
    if (now.equals(stamp)) {
      return false;
    }
    stamp = now;
    Thread.sleep(SETTLING.toMillis());
    checkSteady();
    return true;
  }

  @Override
  public Path file() {
    return file;
  }

  @Override
  public void checkSteady() throws IOException {
    if (!stamp().equals(stamp)) {
      throw new IOException(file + " is still being written");
    }
  }

  private List<String> stamp() throws IOException {
    boolean isShapefile = file.toString().matches("(?is).*\\.shp");
    String stem = isShapefile ? file.toString().replaceFirst("...$", "") : file.toString();
    Path folder = Files.isDirectory(file) ? file : requireNonNull(file.getParent());
    // A GeoPackage may have a log beside it, and a Shapefile has its table.
    try (Stream<Path> files = Files.walk(folder, folder.equals(file) ? MAX_DEPTH : 1)) {
      return files
          .filter(
              each ->
                  each.toString().startsWith(stem)
                      && !each.toString().matches("(?s).*(-shm|\\.tmp)"))
          .limit(FileLimits.MAX_MEMBERS)
          .map(Path::toFile)
          .map(each -> each.getName() + " " + each.length() + " " + each.lastModified())
          .sorted()
          .toList();
    }
  }
}
