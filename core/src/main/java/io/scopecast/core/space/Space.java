package io.scopecast.core.space;

import io.scopecast.core.Internal;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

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

  /** The box of this size around a position, cut off where the space ends. */
  @Internal
  Box boxOfSize(Position center, double width, double height);

  /** A box that holds both, and little else. */
  @Internal
  Box union(Box a, Box b);

  /** All coordinates that name this same point: both ends of the antimeridian, or a whole pole. */
  @Internal
  List<Box> aliases(Position position);

  /** The position in three dimensions, where straight distances rank as {@link #distance} does. */
  @Internal
  Vector embed(Position position);

  /**
   * The lowest and highest corner of a cuboid that holds the embedding of a box that does not wrap.
   */
  @Internal
  List<Vector> embed(Box box);

  /** The least distance that one unit of u, and one of v, stands for within part of a frame. */
  @Internal
  Coordinate leastScale(Frame frame, Envelope part);

  /** About the area that part of a frame stands for. */
  @Internal
  double area(Frame frame, Envelope part);

  /**
   * The size of the coordinates that {@link #embed(Position)} returns, which bounds their rounding
   * error.
   */
  @Internal
  double embeddedScale();

  /** A frame in which the line halfway between any two positions is straight. */
  @Internal
  Frame frameAt(Position origin);

  /** The part of {@code frame} that a scope may take up. */
  @Internal
  Envelope window(Frame frame);

  double heading(Position from, Position to);

  /** Where a straight walk ends. A walk on a plane stops at its edge. */
  Position move(Position from, double heading, double distance);
}
