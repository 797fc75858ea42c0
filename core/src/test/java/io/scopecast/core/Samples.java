package io.scopecast.core;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.io.WKTReader;

/** Seeded data for tests. */
public final class Samples {
  public static final Space PLANE = Space.plane(4000, 3000);

  private Samples() {}

  public static Position at(double lon, double lat) {
    return Position.ofLonLat(lon, lat);
  }

  public static Feature site(String id, double x, double y) {
    return Feature.of(id, new Position(x, y));
  }

  /** Sites named s0, s1, … from x, y pairs. */
  public static List<Feature> sites(double... xy) {
    return IntStream.range(0, xy.length / 2)
        .mapToObj(i -> site("s" + i, xy[2 * i], xy[2 * i + 1]))
        .toList();
  }

  public static List<Feature> sites(int count, Supplier<Position> positions) {
    return IntStream.range(0, count).mapToObj(i -> Feature.of("s" + i, positions.get())).toList();
  }

  public static Feature zone(String id, String wkt) {
    try {
      return Feature.of(id, new Area(new WKTReader(Area.JTS).read(wkt)));
    } catch (org.locationtech.jts.io.ParseException e) {
      throw new IllegalArgumentException(e);
    }
  }

  public static Feature square(String id, double west, double south, double side) {
    return Feature.of(
        id, new Area(Area.JTS.toGeometry(new Envelope(west, west + side, south, south + side))));
  }

  /** A star-shaped zone whose radius varies by the share {@code roughness}. */
  public static Feature star(
      String id, Position center, double radius, int corners, double roughness, Random random) {
    List<Position> ring = new ArrayList<>();
    for (int i = 0; i < corners; i++) {
      double angle = 2 * Math.PI * i / corners;
      double r = radius * (1 - roughness * random.nextDouble());
      ring.add(new Position(center.x() + r * Math.cos(angle), center.y() + r * Math.sin(angle)));
    }
    return Feature.of(id, Area.of(List.of(List.of(ring))));
  }

  /** Uniform by area. */
  public static Position anywhere(Space space, Random random) {
    return space == Space.EARTH
        ? at(random.nextDouble(-180, 180), Math.toDegrees(Math.asin(random.nextDouble(-1, 1))))
        : in(space.extent(), random);
  }

  public static Position in(Box box, Random random) {
    return new Position(
        random.nextDouble(box.west(), box.east()), random.nextDouble(box.south(), box.north()));
  }

  public static Position near(Space space, Position center, double radius, Random random) {
    return space.move(
        center, random.nextDouble(2 * Math.PI), radius * Math.sqrt(random.nextDouble()));
  }

  /** Positions that a scope contains, most of them a hair inside its outline. */
  public static List<Position> probes(Scope scope, Space space, Random random) {
    if (scope instanceof Scope.Spot spot) {
      return List.of(spot.position());
    }
    if (!(scope instanceof PolygonScope polygon)) {
      return Stream.generate(() -> anywhere(space, random)).limit(20).toList();
    }
    List<Position> probes = new ArrayList<>();
    Coordinate[] corners = polygon.polygon().getCoordinates();
    double hair = Math.scalb(0.05, polygon.gridExponent());
    for (int i = 0; i < 60; i++) {
      int edge = random.nextInt(corners.length - 1);
      Coordinate toward = corners[i % 3 == 0 ? random.nextInt(corners.length) : edge + 1];
      Coordinate point =
          new LineSegment(corners[edge], toward).pointAlong(i % 3 == 1 ? 0 : random.nextDouble());
      probes.add(
          polygon
              .frame()
              .unproject(
                  point.x + hair * random.nextGaussian(), point.y + hair * random.nextGaussian()));
    }
    return probes.stream().filter(space.extent()::contains).filter(scope::contains).toList();
  }
}
