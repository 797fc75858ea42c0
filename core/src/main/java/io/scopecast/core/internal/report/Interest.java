package io.scopecast.core.internal.report;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.List;

/**
 * What a cache depends on. An invalidation that is made for an interest names no other changes, so
 * it says nothing of an answer that the interest does not {@linkplain #covers cover}.
 *
 * @param maxBytes the budget for the changes in one invalidation; zero for the server's own
 */
public record Interest(List<Interest.Part> parts, int maxBytes) {
  public static final int MAX_PARTS = 64;
  public static final int MAX_TILES = 32;
  public static final Interest NOTHING = new Interest(List.of(), 0);

  /**
   * A view within a region.
   *
   * @param urgent whether a subscriber needs a change there at once, and not with its next report
   */
  public record Part(View view, Cover region, boolean urgent) {
    public Part {
      view = view.bounded();
    }
  }

  public Interest {
    parts = List.copyOf(parts);
    if (parts.size() > MAX_PARTS
        || parts.stream().anyMatch(p -> p.region().size() < 1 || p.region().size() > MAX_TILES)) {
      throw new IllegalArgumentException(
          String.format(
              "an interest has at most %d parts, each of 1 to %d tiles", MAX_PARTS, MAX_TILES));
    }
  }

  /** Whether every change of the view within {@code reach} is named, and if need be at once. */
  public boolean covers(Space space, View view, Box reach, boolean urgently) {
    for (Part part : parts) {
      if ((part.urgent() || !urgently)
          && part.view().includes(view)
          && part.region().holds(space, reach)) {
        return true;
      }
    }
    return false;
  }

  public boolean hasUrgentPart() {
    return parts.stream().anyMatch(Part::urgent);
  }
}
