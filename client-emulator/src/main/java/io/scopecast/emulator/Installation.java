package io.scopecast.emulator;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;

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

  /** The launcher script sets the property. */
  private static Path home() {
    return Path.of(System.getProperty("scopecast.home", "."));
  }
}
