package io.scopecast.formats.shape;

import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import io.scopecast.formats.crs.CoordinateSystem;
import io.scopecast.formats.reading.Reading;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts shapes from a file's coordinate system on the Earth, in WGS 84. */
public final class Placement {
  /** Rounding, as in TopoJSON, leaves the edge of the map this far out. It is some 10 cm. */
  private static final double SLACK_DEGREES = 1e-6;

  private final Reading reading;
  private final @Nullable CoordinateSystem system;

  /** The user's word on the system counts for more than the file's. */
  public Placement(Reading reading, @Nullable CoordinateSystem declared) {
    String named = reading.options().crs();
    CoordinateSystem given = named != null ? CoordinateSystem.named(named) : declared;
    this.reading = reading;
    this.system = (given == null || given.isLonLat()) ? null : given;
    if (system != null) {
      reading.chose("reprojected from " + system.name());
    }
    if (given != null) {
      given.warnings().forEach(reading::warn);
    }
  }

  public Shape place(Shape raw) {
    return raw instanceof Area area
        ? place(area)
        : raw instanceof Line line ? place(line) : checked(project((Position) raw));
  }

  private Line place(Line raw) {
    return new Line(
        raw.paths().stream()
            .map(path -> path.stream().map(this::project).map(Placement::checked).toList())
            .toList());
  }

  private Area place(Area raw) {
    List<List<List<Position>>> placed = new ArrayList<>();
    for (List<List<Position>> rings : raw.polygons()) {
      List<List<Position>> projected = rings.stream().map(this::projectRing).toList();
      List<List<List<Position>>> cut = Antimeridian.cut(projected);
      if (cut == null) {
        placed.add(projected);
      } else {
        reading.chose("rings cut at the antimeridian");
        if (Antimeridian.isDoubtful(projected)) {
          reading.warn(
              "the polygon that starts at %s, %s was taken to cross the antimeridian; if it is meant to span the map, add a corner in the middle of its long edges"
                  .formatted(projected.get(0).get(0).x(), projected.get(0).get(0).y()));
        }
        placed.addAll(cut);
      }
    }
    placed.stream().flatMap(List::stream).flatMap(List::stream).forEach(Space.EARTH::check);
    return Area.of(placed);
  }

  /**
   * On a projected map an edge goes one way round only, which a corner in its middle keeps clear.
   */
  private List<Position> projectRing(List<Position> raw) {
    List<Position> ring = new ArrayList<>(raw.size());
    for (int i = 0; i < raw.size(); i++) {
      Position corner = project(raw.get(i));
      if (system != null && i > 0 && Math.abs(corner.x() - ring.get(ring.size() - 1).x()) > 180) {
        Position middle =
            project(
                new Position(
                    (raw.get(i - 1).x() + raw.get(i).x()) / 2,
                    (raw.get(i - 1).y() + raw.get(i).y()) / 2));
        if ((middle.x() - corner.x()) * (middle.x() - ring.get(ring.size() - 1).x()) < 0
            && Math.abs(middle.y()) < 90) {
          ring.add(middle);
        }
      }
      ring.add(corner);
    }
    return ring;
  }

  private static Position checked(Position position) {
    Space.EARTH.check(position);
    return position;
  }

  private Position project(Position raw) {
    if (!Double.isFinite(raw.x() + raw.y())) {
      throw new IllegalArgumentException("a coordinate is not a finite number");
    }
    if (system == null && Math.abs(raw.x()) > 1_000 && Math.abs(raw.y()) > 1_000) {
      throw new IllegalArgumentException(
          "its coordinates are not degrees; name their system with --crs");
    }
    Position degrees = system == null ? raw : system.toLonLat(raw);
    return (Math.abs(degrees.x()) > 180 || Math.abs(degrees.y()) > 90)
        ? new Position(snapped(degrees.x(), 180), snapped(degrees.y(), 90))
        : degrees;
  }

  private static double snapped(double degrees, double limit) {
    return (Math.abs(degrees) > limit && Math.abs(degrees) < limit + SLACK_DEGREES)
        ? Math.copySign(limit, degrees)
        : degrees;
  }
}
