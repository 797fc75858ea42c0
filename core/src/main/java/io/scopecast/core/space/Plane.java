package io.scopecast.core.space;

import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;

/** A rectangle with Euclidean distances, as in the papers' studies. */
record Plane(Box extent) implements Space, SpaceGeometry {
  @Override
  public void check(Position position) {
    if (!extent.contains(position)) {
      throw new IllegalArgumentException(
          String.format(
              "x and y must lie within %s by %s, not at %s, %s",
              extent.east(), extent.north(), position.x(), position.y()));
    }
  }

  @Override
  public double distance(Position a, Position b) {
    double dx = a.x() - b.x();
    double dy = a.y() - b.y();
    return Math.sqrt(dx * dx + dy * dy);
  }

  @Override
  public double distance(Position from, Box to) {
    return distance(from, clamp(from.x(), from.y(), to));
  }

  @Override
  public double distance(Position from, Position start, Position end) {
    return new LineSegment(start.x(), start.y(), end.x(), end.y())
        .distance(new Coordinate(from.x(), from.y()));
  }

  @Override
  public double leastDistance(Position from, Box to) {
    return distance(from, to) * (1 - 1e-9);
  }

  @Override
  public double mostDistance(Position a, Position b) {
    return distance(a, b);
  }

  @Override
  public Vector embedMoved(Position from, double heading, double distance) {
    return new Vector(
        from.x() + distance * StrictMath.sin(heading),
        from.y() + distance * StrictMath.cos(heading),
        0);
  }

  @Override
  public Box boxAround(Position center, double radius) {
    double r = radius * (1 + 1e-9) + 1e-14 * embeddedScale();
    return new Box(center.x() - r, center.y() - r, center.x() + r, center.y() + r);
  }

  @Override
  public Box boxOfSize(Position center, double width, double height) {
    Position low = clamp(center.x() - width / 2, center.y() - height / 2, extent);
    Position high = clamp(center.x() + width / 2, center.y() + height / 2, extent);
    return new Box(low.x(), low.y(), high.x(), high.y());
  }

  @Override
  public Box grown(Box box, double margin) {
    return union(
        boxAround(new Position(box.west(), box.south()), margin),
        boxAround(new Position(box.east(), box.north()), margin));
  }

  @Override
  public List<Vector> embed(Box box) {
    return List.of(new Vector(box.west(), box.south(), 0), new Vector(box.east(), box.north(), 0));
  }

  @Override
  public Coordinate leastScale(Frame frame, Envelope part) {
    return new Coordinate(1, 1);
  }

  @Override
  public double area(Frame frame, Envelope part) {
    return part.getArea();
  }

  @Override
  public Box union(Box a, Box b) {
    Envelope both = a.envelope();
    both.expandToInclude(b.envelope());
    return Box.of(both);
  }

  @Override
  public List<Box> aliases(Position position) {
    return position.boxes();
  }

  @Override
  public Vector embed(Position position) {
    return new Vector(position.x(), position.y(), 0);
  }

  @Override
  public double embeddedScale() {
    return Math.max(extent.width(), extent.height());
  }

  @Override
  public Frame frameAt(Position origin) {
    return Frame.FLAT;
  }

  @Override
  public Envelope window(Frame frame) {
    // A little beyond the edge, so that a scope drawn inside the window still holds the edge.
    Envelope window = extent.envelope();
    window.expandBy(embeddedScale() / 4096);
    return window;
  }

  @Override
  public double heading(Position from, Position to) {
    return StrictMath.atan2(to.x() - from.x(), to.y() - from.y());
  }

  @Override
  public Position move(Position from, double heading, double distance) {
    return clamp(
        from.x() + distance * StrictMath.sin(heading),
        from.y() + distance * StrictMath.cos(heading),
        extent);
  }

  private static Position clamp(double x, double y, Box box) {
    return new Position(
        Math.max(box.west(), Math.min(box.east(), x)),
        Math.max(box.south(), Math.min(box.north(), y)));
  }

  @Override
  public SpaceGeometry geometry() {
    return this;
  }
}
