package io.scopecast.core.space;

import io.scopecast.core.Internal;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** The boxes, frames and embedding of a {@link Space}, on which indexes and scopes are built. */
@Internal
public interface SpaceGeometry {

  /** The distance to an edge is never too small, and too large by less than this. */
  double EDGE_TOLERANCE = 1e-3;

  /** The distance to an edge that is straight in x and y. */
  double distance(Position from, Position start, Position end);

  /** A quick figure that the distance to a box is never less than. */
  double leastDistance(Position from, Box to);

  /** A quick figure that the distance is never more than. It is close for a short step. */
  double mostDistance(Position a, Position b);

  /** The embedding of where a straight walk ends, even if that is past the edge of a plane. */
  Vector embedMoved(Position from, double heading, double distance);

  /** The box of this size around a position, cut off where the space ends. */
  Box boxOfSize(Position center, double width, double height);

  /** A box that holds every position within {@code margin} of a box that does not wrap. */
  Box grown(Box box, double margin);

  /** A box that holds both, and little else. */
  Box union(Box a, Box b);

  /** All coordinates that name this same point: both ends of the antimeridian, or a whole pole. */
  List<Box> aliases(Position position);

  /**
   * The position in three dimensions, where straight distances rank as {@link Space#distance} does.
   */
  Vector embed(Position position);

  /**
   * The lowest and highest corner of a cuboid that holds the embedding of a box that does not wrap.
   */
  List<Vector> embed(Box box);

  /** The least distance that one unit of u, and one of v, stands for within part of a frame. */
  Coordinate leastScale(Frame frame, Envelope part);

  /** About the area that part of a frame stands for. */
  double area(Frame frame, Envelope part);

  /**
   * The size of the coordinates that {@link #embed(Position)} returns, which bounds their rounding
   * error.
   */
  double embeddedScale();

  /** A frame in which the line halfway between any two positions is straight. */
  Frame frameAt(Position origin);

  /** The part of {@code frame} that a scope may take up. */
  Envelope window(Frame frame);
}
