package io.scopecast.formats.reading;

import java.io.IOException;

/** One layer, sheet or list of a file. */
public interface Part {
  /**
   * Thrown by a part that has no coordinates at all, such as a sheet of notes. Beside others, it is
   * passed over.
   */
  final class NoCoordinates extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public NoCoordinates(String message) {
      super(message);
    }
  }

  /** Empty for a format that has only one. */
  String name();

  /**
   * Adds all that has coordinates, placed on the Earth.
   *
   * @param journeys whether the fixes of tracks are wanted, in place of their lines or of waypoints
   */
  void read(Reading reading, boolean journeys, Rows rows) throws IOException;

  /** Whether it knows {@link ReadOptions#sourceLayer} as a name of its own. */
  default boolean hasFolders() {
    return false;
  }
}
