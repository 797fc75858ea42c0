package io.scopecast.wire;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Areas, lines and borders on the wire. */
final class ShapeCodec {
  private ShapeCodec() {}

  static io.scopecast.v1.Area encode(Area area) {
    var message = io.scopecast.v1.Area.newBuilder();
    for (List<List<Position>> rings : area.polygons()) {
      var polygon = io.scopecast.v1.Area.Polygon.newBuilder();
      for (List<Position> corners : rings) {
        var ring = io.scopecast.v1.Area.Ring.newBuilder();
        corners.forEach(corner -> ring.addLon(corner.lon()).addLat(corner.lat()));
        polygon.addRings(ring);
      }
      message.addPolygons(polygon);
    }
    return message.build();
  }

  static io.scopecast.v1.Line encode(Line line) {
    return io.scopecast.v1.Line.newBuilder().addAllPaths(encodePaths(line.paths())).build();
  }

  static io.scopecast.v1.Border encode(Border border) {
    var message =
        io.scopecast.v1.Border.newBuilder()
            .addAllPaths(encodePaths(border.paths()))
            .setRadiusMeters(border.radius())
            .setAnchorInside(border.isAnchorInside())
            .setDepthMeters(border.depth());
    Position anchor = border.anchor();
    return (anchor == null ? message : message.setAnchor(ScopeCodec.encode(anchor))).build();
  }

  static Area decode(io.scopecast.v1.Area area) {
    return Area.of(
        area.getPolygonsList().stream()
            .map(
                polygon ->
                    polygon.getRingsList().stream()
                        .map(ring -> positions("ring", ring.getLonList(), ring.getLatList()))
                        .collect(toUnmodifiableList()))
            .collect(toUnmodifiableList()));
  }

  static Line decode(io.scopecast.v1.Line line) {
    return new Line(decodePaths(line.getPathsList()));
  }

  static Border decode(io.scopecast.v1.Border border) {
    return new Border(
        decodePaths(border.getPathsList()),
        border.getRadiusMeters(),
        border.hasAnchor() ? ScopeCodec.decode(border.getAnchor()) : null,
        border.getAnchorInside(),
        border.getDepthMeters());
  }

  private static List<io.scopecast.v1.Line.Path> encodePaths(List<List<Position>> paths) {
    List<io.scopecast.v1.Line.Path> messages = new ArrayList<>();
    for (List<Position> path : paths) {
      var message = io.scopecast.v1.Line.Path.newBuilder();
      path.forEach(point -> message.addLon(point.lon()).addLat(point.lat()));
      messages.add(message.build());
    }
    return messages;
  }

  private static List<List<Position>> decodePaths(List<io.scopecast.v1.Line.Path> paths) {
    return paths.stream()
        .map(path -> positions("path", path.getLonList(), path.getLatList()))
        .collect(toUnmodifiableList());
  }

  private static List<Position> positions(String what, List<Double> lons, List<Double> lats) {
    if (lons.size() != lats.size()) {
      throw new IllegalArgumentException("a " + what + " must have as many lon as lat");
    }
    return IntStream.range(0, lons.size())
        .mapToObj(i -> Position.ofLonLat(lons.get(i), lats.get(i)))
        .collect(toUnmodifiableList());
  }
}
