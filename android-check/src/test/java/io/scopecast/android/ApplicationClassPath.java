package io.scopecast.android;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What an application gets: this module's runtime dependencies, as Maven resolved them. */
final class ApplicationClassPath {
  private ApplicationClassPath() {}

  static List<File> read() throws IOException {
    String listed = Files.readString(Path.of("target/application.classpath")).strip();
    return Stream.of(listed.split(File.pathSeparator)).map(File::new).toList();
  }
}
