package io.scopecast.emulator;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds the files that come with the command. */
public final class Installation {
  private Installation() {}

  /** The runnable jar of a service, by its module's folder: in a release, or else in a checkout. */
  public static Path serviceJar(String module) {
    Path released =
        home().resolve("services").resolve(requireNonNull(Path.of(module).getFileName()));
    return (Files.isDirectory(released)
            ? released
            : home().resolve(module).resolve("target/quarkus-app"))
        .resolve("quarkus-run.jar");
  }

  public static Path launcher() {
    return home().resolve("scopecast");
  }

  public static Path sample(String file) {
    return home().resolve("data/sample").resolve(file);
  }

  /**
   * The launcher script sets the property. Without it, as on Windows, the command's jar shows the
   * way.
   */
  private static Path home() {
    String given = System.getProperty("scopecast.home");
    if (given != null) {
      return Path.of(given);
    }
    Path jar =
        Path.of(System.getProperty("java.class.path").split(File.pathSeparator, 2)[0])
            .toAbsolutePath();
    return Stream.iterate(jar, Objects::nonNull, Path::getParent)
        .filter(folder -> Files.isDirectory(folder.resolve("data/sample")))
        .findFirst()
        .orElse(Path.of("."));
  }
}
