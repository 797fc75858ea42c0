package io.scopecast.emulator;

import java.nio.file.Path;

/** Finds the files that come with the command. */
public final class Installation {
  private Installation() {}

  /** The runnable jar of a service, by its module's folder. */
  public static Path serviceJar(String module) {
    return home().resolve(module).resolve("target/quarkus-app/quarkus-run.jar");
  }

  public static Path sample(String file) {
    return home().resolve("data/sample").resolve(file);
  }

  /** The launcher script sets the property. */
  private static Path home() {
    return Path.of(System.getProperty("scopecast.home", "."));
  }
}
