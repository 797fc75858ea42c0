package io.scopecast.standalone;

import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/**
 * Ends a server that the {@code scopecast} command started once that command is gone, however it
 * went. The command holds the other end of standard input.
 */
@Startup
@Singleton
final class ParentWatch {
  ParentWatch(
      @ConfigProperty(name = "scopecast.exit-with-parent", defaultValue = "false")
          boolean enabled) {
    if (enabled) {
      Thread watch = new Thread(ParentWatch::haltAtEndOfInput, "scopecast-parent-watch");
      watch.setDaemon(true);
      watch.start();
    }
  }

  private static void haltAtEndOfInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      // Whatever was acknowledged is on disk, and a successor may already want the ports.
      Runtime.getRuntime().halt(1);
    }
  }
}
