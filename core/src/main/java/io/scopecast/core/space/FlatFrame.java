package io.scopecast.core.space;

import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** See {@link Frame#FLAT}. */
record FlatFrame() implements Frame {
  @Override
  public Position origin() {
    return new Position(0, 0);
  }

  @Override
  public Coordinate project(Position position) {
    return new Coordinate(position.x(), position.y());
  }

  @Override
  public Position unproject(double u, double v) {
    return new Position(u, v);
  }

  @Override
  public Vector embed(double u, double v) {
    return new Vector(u, v, 0);
  }

  @Override
  public Box bounds(Envelope envelope) {
    return Box.of(envelope);
  }

  @Override
  public Vector east() {
    return new Vector(1, 0, 0);
  }

  @Override
  public Vector north() {
    return new Vector(0, 1, 0);
  }
}
