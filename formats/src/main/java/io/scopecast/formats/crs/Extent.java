package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.List;

/** Where a system or a shift is meant to be used, in degrees. It may cross the antimeridian. */
record Extent(double west, double south, double east, double north) {
  static final Extent WORLD = new Extent(-180, -90, 180, 90);

  double width() {
    return east >= west ? east - west : east - west + 360;
  }

  double height() {
    return north - south;
  }

  /** Roughly how many degrees of arc a position lies outside; zero if it lies within. */
  double degreesTo(Position position) {
    double fromMiddle = Math.abs(Math.IEEEremainder(position.lon() - west - width() / 2, 360));
    double across =
        Math.max(0, fromMiddle - width() / 2) * Math.cos(Math.toRadians(position.lat()));
    double along = Math.max(0, Math.max(south - position.lat(), position.lat() - north));
    return Math.sqrt(across * across + along * along);
  }

  /** The square degrees that both cover. */
  double overlap(Extent other) {
    double across = 0;
    for (int turn = -360; turn <= 360; turn += 360) {
      double start = other.west + turn;
      across +=
          Math.max(0, Math.min(west + width(), start + other.width()) - Math.max(west, start));
    }
    return across * Math.max(0, Math.min(north, other.north) - Math.max(south, other.south));
  }

  /** An extent that holds both. */
  Extent joined(Extent other) {
    double otherWest = west + Math.IEEEremainder(other.west - west, 360);
    double start = Math.min(west, otherWest);
    double end = Math.max(west + width(), otherWest + other.width());
    return new Extent(
        start,
        Math.min(south, other.south),
        Math.min(end, start + 360),
        Math.max(north, other.north));
  }

  /** Positions spread evenly over it. */
  List<Position> grid() {
    List<Position> grid = new ArrayList<>();
    for (int column = 1; column < 10; column += 2) {
      for (int row = 1; row < 10; row += 2) {
        grid.add(new Position(west + width() * column / 10, south + height() * row / 10));
      }
    }
    return grid;
  }
}
