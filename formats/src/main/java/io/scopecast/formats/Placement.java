package io.scopecast.formats;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.CoordinateTransformFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;

/** Puts shapes from a file's coordinate system on the Earth, in WGS 84. */
final class Placement {
  private static final Pattern WGS_84 = Pattern.compile("(?i).*(CRS:?84|\\b4326|WGS ?84)");
  private static final Pattern EPSG_CODE = Pattern.compile("(?i)(?:.*EPSG.*\\D|EPSG:?)?(\\d{4,6})");

  private final Reading reading;
  private final @Nullable CoordinateTransform transform;

  /** The user's word on the system counts for more than the file's. */
  Placement(Reading reading, @Nullable String declared) {
    String crs = reading.options().crs() != null ? reading.options().crs() : declared;
    this.reading = reading;
    this.transform = crs == null || WGS_84.matcher(crs).matches() ? null : from(crs);
    if (transform != null) {
      reading.chose("reprojected from " + crs);
    }
  }

  Shape place(Shape raw) {
    Shape placed =
        raw instanceof Area area
            ? place(area)
            : raw instanceof Line line ? place(line) : checked(project((Position) raw));
    reading.include(placed);
    return placed;
  }

  private Line place(Line raw) {
    return new Line(
        raw.paths().stream()
            .map(path -> path.stream().map(this::project).map(Placement::checked).toList())
            .toList());
  }

  private Area place(Area raw) {
    List<List<List<Position>>> polygons =
        raw.polygons().stream()
            .map(
                rings ->
                    rings.stream().map(ring -> ring.stream().map(this::project).toList()).toList())
            .toList();
    List<List<List<Position>>> cut =
        polygons.stream().flatMap(rings -> Antimeridian.cut(rings).stream()).toList();
    if (!cut.equals(polygons)) {
      reading.chose("rings cut at the antimeridian");
    }
    cut.stream().flatMap(List::stream).flatMap(List::stream).forEach(Space.EARTH::check);
    return Area.of(cut);
  }

  private static Position checked(Position position) {
    Space.EARTH.check(position);
    return position;
  }

  private Position project(Position raw) {
    if (transform == null) {
      if (Math.abs(raw.x()) > 1_000 && Math.abs(raw.y()) > 1_000) {
        throw new IllegalArgumentException(
            "its coordinates are not degrees; name their system with --crs");
      }
      return raw;
    }
    try {
      ProjCoordinate degrees =
          transform.transform(new ProjCoordinate(raw.x(), raw.y()), new ProjCoordinate());
      return new Position(degrees.x, degrees.y);
    } catch (Proj4jException | IllegalStateException e) {
      throw new IllegalArgumentException(
          raw.x() + ", " + raw.y() + " lies outside its coordinate system", e);
    }
  }

  private static CoordinateTransform from(String crs) {
    Matcher code = EPSG_CODE.matcher(crs);
    CRSFactory systems = new CRSFactory();
    try {
      return new CoordinateTransformFactory()
          .createTransform(
              systems.createFromName(code.matches() ? "EPSG:" + code.group(1) : crs),
              systems.createFromName("EPSG:4326"));
    } catch (Proj4jException | IllegalStateException e) {
      throw new IllegalArgumentException(
          "the coordinate system '"
              + TextFile.abbreviated(crs)
              + "' is not known; give an EPSG code with --crs",
          e);
    }
  }
}
