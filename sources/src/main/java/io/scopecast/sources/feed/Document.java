package io.scopecast.sources.feed;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** A file or a URL, as it was when last fetched. */
interface Document {
  /** Without any secrets. */
  String name();

  /** Fetches it if it is due, and returns whether it may have changed. */
  boolean refresh() throws IOException, InterruptedException;

  Path file();

  /** How long its publisher says that it will stay as it is. */
  default Duration timeLeft() {
    return Duration.ZERO;
  }

  /**
   * Throws if the file has changed since the last refresh, so that what was read may be half old
   * and half new.
   */
  default void checkSteady() throws IOException {}
}
