package io.scopecast.core.space;

import io.scopecast.core.Internal;

/**
 * The surface that positions lie on. Distances are metres on the Earth and the plane's own units on
 * a plane; headings are radians, clockwise from north or from the y axis.
 */
public sealed interface Space permits Earth, Plane {
  /** A sphere of radius 6,371,008.8 m, with great-circle distances. */
  Space EARTH = new Earth();

  @Internal
  static Space plane(double width, double height) {
    return new Plane(new Box(0, 0, width, height));
  }

  /** The box of all positions. */
  @Internal
  Box extent();

  /**
   * Checks that a position is part of this space.
   *
   * @throws IllegalArgumentException naming the offending coordinate
   */
  @Internal
  void check(Position position);

  /** The distance that decides what is nearest. It is the same on every machine, bit for bit. */
  double distance(Position a, Position b);

  /** The distance to the closest point of a box, up to rounding. */
  double distance(Position from, Box to);

  /** A box that holds every position within {@code radius}. */
  Box boxAround(Position center, double radius);

  double heading(Position from, Position to);

  /** Where a straight walk ends. A walk on a plane stops at its edge. */
  Position move(Position from, double heading, double distance);

  @Internal
  SpaceGeometry geometry();
}
