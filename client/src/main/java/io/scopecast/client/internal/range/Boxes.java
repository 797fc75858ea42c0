package io.scopecast.client.internal.range;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.space.Box;
import java.util.List;
import java.util.stream.Stream;

/** Cuts boxes that do not wrap. */
final class Boxes {
  private Boxes() {}

  /** What two boxes that meet have in common. */
  static Box intersection(Box a, Box b) {
    return new Box(
        Math.max(a.west(), b.west()),
        Math.max(a.south(), b.south()),
        Math.min(a.east(), b.east()),
        Math.min(a.north(), b.north()));
  }

  /**
   * The rest of a box, as at most four that share no position with each other or with {@code
   * other}.
   */
  static List<Box> minus(Box box, Box other) {
    if (!box.intersects(other)) {
      return List.of(box);
    }
    Box cut = intersection(box, other);
    return Stream.of(
            new Box(box.west(), box.south(), box.east(), Math.nextDown(cut.south())),
            new Box(box.west(), Math.nextUp(cut.north()), box.east(), box.north()),
            new Box(box.west(), cut.south(), Math.nextDown(cut.west()), cut.north()),
            new Box(Math.nextUp(cut.east()), cut.south(), box.east(), cut.north()))
        .filter(part -> part.west() <= part.east() && part.south() <= part.north())
        .collect(toUnmodifiableList());
  }
}
