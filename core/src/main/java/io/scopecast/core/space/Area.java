package io.scopecast.core.space;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.Internal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.MultiPolygon;
import org.locationtech.jts.geom.Polygon;

/**
 * One or more polygons, boundary included. Edges are straight in x and y, which on the Earth is
 * what RFC 7946 prescribes. The geometry must not be modified.
 */
public record Area(Geometry geometry) implements Shape {
  @Internal public static final GeometryFactory JTS = new GeometryFactory();

  public Area {
    if (!(geometry instanceof Polygon || geometry instanceof MultiPolygon) || geometry.isEmpty()) {
      throw new IllegalArgumentException("an area needs a polygon that is not empty");
    }
    // JTS computes envelopes lazily and without a lock, so do it before threads share them.
    geometry.apply(
        (org.locationtech.jts.geom.GeometryComponentFilter) Geometry::getEnvelopeInternal);
  }

  /**
   * An area from polygons, each a list of rings with the shell first. An open ring is closed.
   *
   * @throws IllegalArgumentException if a ring has fewer than three corners
   */
  public static Area of(List<List<List<Position>>> polygons) {
    Polygon[] parts = polygons.stream().map(Area::polygon).toArray(Polygon[]::new);
    return new Area(parts.length == 1 ? parts[0] : JTS.createMultiPolygon(parts));
  }

  /** The inverse of {@link #of}, with closed rings. */
  public List<List<List<Position>>> polygons() {
    return parts()
        .map(part -> rings(part).stream().map(Area::positions).collect(toUnmodifiableList()))
        .collect(toUnmodifiableList());
  }

  /** Every shell and hole. */
  @Internal
  public List<LinearRing> rings() {
    return parts().flatMap(part -> rings(part).stream()).collect(toUnmodifiableList());
  }

  /** The shell, then the holes. */
  @Internal
  public static List<LinearRing> rings(Polygon polygon) {
    List<LinearRing> rings = new ArrayList<>(List.of(polygon.getExteriorRing()));
    for (int i = 0; i < polygon.getNumInteriorRing(); i++) {
      rings.add(polygon.getInteriorRingN(i));
    }
    return rings;
  }

  @Override
  @Internal
  public <R> R accept(Visitor<R> visitor) {
    return visitor.area(this);
  }

  @Override
  public List<Box> boxes() {
    return parts().map(part -> Box.of(part.getEnvelopeInternal())).collect(toUnmodifiableList());
  }

  private Stream<Polygon> parts() {
    return IntStream.range(0, geometry.getNumGeometries())
        .mapToObj(i -> (Polygon) geometry.getGeometryN(i));
  }

  private static List<Position> positions(LinearRing ring) {
    return Arrays.stream(ring.getCoordinates())
        .map(c -> new Position(c.x, c.y))
        .collect(toUnmodifiableList());
  }

  private static Polygon polygon(List<List<Position>> rings) {
    if (rings.isEmpty()) {
      throw new IllegalArgumentException("a polygon needs at least one ring");
    }
    LinearRing[] holes = rings.stream().skip(1).map(Area::ring).toArray(LinearRing[]::new);
    return JTS.createPolygon(ring(rings.get(0)), holes);
  }

  private static LinearRing ring(List<Position> positions) {
    List<Position> closed = new ArrayList<>(positions);
    if (!closed.isEmpty() && !closed.get(0).equals(closed.get(closed.size() - 1))) {
      closed.add(closed.get(0));
    }
    if (closed.size() < 4) {
      throw new IllegalArgumentException("a ring needs at least three corners");
    }
    return JTS.createLinearRing(
        closed.stream().map(p -> new Coordinate(p.x(), p.y())).toArray(Coordinate[]::new));
  }
}
