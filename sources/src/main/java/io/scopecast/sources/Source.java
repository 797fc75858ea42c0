package io.scopecast.sources;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;

/** Where a layer's data lives. */
public interface Source extends AutoCloseable {
  /** Its address, without any secrets. Followers with the same one stand in for each other. */
  String name();

  /**
   * Brings the layer up to date from its checkpoint, and keeps it so. It ends only by throwing, and
   * is then called again.
   *
   * @throws IllegalArgumentException if the source cannot be followed as it is
   * @throws IOException if it cannot be reached
   */
  void follow(HeldLayer layer) throws IOException, InterruptedException;

  /** How long to wait after that many failures in a row. */
  Duration pauseAfter(int failures);

  /**
   * Whether a source that is unusable from the start may just be having a bad moment, if the layer
   * is there from before.
   */
  boolean mayMendItself();

  /** Removes whatever following has made at the source, and tells of each thing. */
  void remove(Consumer<String> onNote) throws IOException;

  /** As {@link #remove}, for what this run has made before it had to give up. */
  default void undo(Consumer<String> onNote) throws IOException {}

  @Override
  void close() throws IOException;
}
