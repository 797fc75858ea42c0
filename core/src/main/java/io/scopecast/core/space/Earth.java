package io.scopecast.core.space;

import static java.lang.Math.toDegrees;
import static java.lang.Math.toRadians;

import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/** The sphere behind {@link Space#EARTH}. */
final class Earth implements Space, SpaceGeometry {
  static final double RADIUS_METERS = 6_371_008.8;

  /** How far a scope may extend from the origin of its frame. */
  private static final double SCOPE_CAP_METERS = 2_000_000;

  /** Within this, a flat map gives a close bound on a distance. */
  private static final double NEARBY_DEGREES = 0.25;

  private static final Box EXTENT = new Box(-180, -90, 180, 90);

  @Override
  public Box extent() {
    return EXTENT;
  }

  @Override
  public void check(Position position) {
    checkRange("lon", position.lon(), 180);
    checkRange("lat", position.lat(), 90);
  }

  private static void checkRange(String name, double degrees, int limit) {
    if (!(Math.abs(degrees) <= limit)) {
      throw new IllegalArgumentException(
          name + " must be between -" + limit + " and " + limit + ", not " + degrees);
    }
  }

  @Override
  public double distance(Position a, Position b) {
    double north = halfSine(a.lat() - b.lat());
    double east = halfSine(wrap(wrap(a.lon()) - wrap(b.lon())));
    double haversine = north * north + cosine(a.lat()) * cosine(b.lat()) * east * east;
    return 2 * RADIUS_METERS * StrictMath.asin(Math.sqrt(Math.min(1, haversine)));
  }

  @Override
  public double distance(Position from, Box to) {
    if (to.spans(from.lon())) {
      double gap = Math.max(0, Math.max(to.south() - from.lat(), from.lat() - to.north()));
      return toRadians(gap) * RADIUS_METERS;
    }
    boolean westIsCloser =
        Math.abs(wrap(from.lon() - to.west())) < Math.abs(wrap(from.lon() - to.east()));
    double lon = westIsCloser ? to.west() : to.east();
    double footLat =
        toDegrees(
            Math.atan2(
                Math.sin(toRadians(from.lat())),
                cosine(from.lat()) * Math.cos(toRadians(from.lon() - lon))));
    if (footLat >= to.south() && footLat <= to.north()) {
      return distance(from, new Position(lon, footLat));
    }
    return Math.min(
        distance(from, new Position(lon, to.south())),
        distance(from, new Position(lon, to.north())));
  }

  @Override
  public double distance(Position from, Position start, Position end) {
    return distance(from, EarthEdge.closestPoint(this, from, start, end));
  }

  @Override
  public double leastDistance(Position from, Box to) {
    double along = Math.max(0, Math.max(to.south() - from.lat(), from.lat() - to.north()));
    double across =
        to.spans(from.lon())
            ? 0
            : Math.min(
                Math.abs(wrap(from.lon() - to.west())), Math.abs(wrap(from.lon() - to.east())));
    if (along + across > NEARBY_DEGREES) {
      return distance(from, to) * (1 - 1e-9);
    }
    // A way that leaves these latitudes is longer than any of the distances in question.
    double farthestLat = Math.min(90, Math.abs(from.lat()) + NEARBY_DEGREES);
    across *= quickCosine(farthestLat);
    return toRadians(Math.sqrt(along * along + across * across)) * RADIUS_METERS * (1 - 1e-9);
  }

  @Override
  public double mostDistance(Position a, Position b) {
    double along = a.lat() - b.lat();
    double widestLat = a.lat() * b.lat() <= 0 ? 0 : Math.min(Math.abs(a.lat()), Math.abs(b.lat()));
    double across = wrap(a.lon() - b.lon()) * quickCosine(widestLat);
    return toRadians(Math.sqrt(along * along + across * across)) * RADIUS_METERS * (1 + 1e-9);
  }

  @Override
  public Vector embedMoved(Position from, double heading, double distance) {
    return embed(move(from, heading, Math.min(distance, Math.PI * RADIUS_METERS)));
  }

  @Override
  public Box boxAround(Position center, double radius) {
    double angle = radius / RADIUS_METERS * (1 + 1e-9) + 1e-14;
    double south = center.lat() - toDegrees(angle);
    double north = center.lat() + toDegrees(angle);
    if (south <= -90 || north >= 90) {
      return new Box(-180, Math.max(-90, south), 180, Math.min(90, north));
    }

    double halfWidth =
        toDegrees(
            SmallAngles.asin(Math.min(1, SmallAngles.sine(angle) / quickCosine(center.lat()))));
    return across(center.lon(), halfWidth, south, north);
  }

  @Override
  public Box boxOfSize(Position center, double width, double height) {
    double halfHeight = toDegrees(height / 2 / RADIUS_METERS);
    double halfWidth = toDegrees(width / 2 / RADIUS_METERS) / cosine(center.lat());
    return across(
        center.lon(),
        halfWidth,
        Math.max(-90, center.lat() - halfHeight),
        Math.min(90, center.lat() + halfHeight));
  }

  @Override
  public Box grown(Box box, double margin) {
    Box south = boxAround(new Position(0, box.south()), margin);
    Box north = boxAround(new Position(0, box.north()), margin);
    double halfWidth = box.width() / 2 + Math.max(south.east(), north.east()) + 1e-12;
    return across(box.center().lon(), halfWidth, south.south(), north.north());
  }

  private static Box across(double lon, double halfWidth, double south, double north) {
    double west = lon - halfWidth;
    double east = lon + halfWidth;
    return halfWidth < 179.999
        ? new Box(west <= -180 ? west + 360 : west, south, east >= 180 ? east - 360 : east, north)
        : new Box(-180, south, 180, north);
  }

  @Override
  public List<Vector> embed(Box box) {
    // Each coordinate is at its extremes on the box's edges, the equator or a principal meridian.
    Envelope xy = new Envelope();
    for (double lon : new double[] {box.west(), box.east(), -90, 0, 90}) {
      for (double lat : new double[] {box.south(), box.north(), 0}) {
        if (box.contains(new Position(lon, lat))) {
          Vector point = embed(new Position(lon, lat));
          xy.expandToInclude(point.x(), point.y());
        }
      }
    }
    double pad = 1e-14;
    xy.expandBy(pad);
    return List.of(
        new Vector(xy.getMinX(), xy.getMinY(), Math.sin(toRadians(box.south())) - pad),
        new Vector(xy.getMaxX(), xy.getMaxY(), Math.sin(toRadians(box.north())) + pad));
  }

  @Override
  public Coordinate leastScale(Frame frame, Envelope part) {
    double u = Math.max(Math.abs(part.getMinX()), Math.abs(part.getMaxX()));
    double v = Math.max(Math.abs(part.getMinY()), Math.abs(part.getMaxY()));
    if (frame.equals(Frame.FLAT)) {
      return new Coordinate(toRadians(RADIUS_METERS) * cosine(v), toRadians(RADIUS_METERS));
    }
    double scale = RADIUS_METERS / (1 + u * u + v * v);
    return new Coordinate(scale, scale);
  }

  @Override
  public double area(Frame frame, Envelope part) {
    double steradians =
        frame.equals(Frame.FLAT)
            ? toRadians(part.getWidth())
                * (Math.sin(toRadians(part.getMaxY())) - Math.sin(toRadians(part.getMinY())))
            : part.getArea();
    return steradians * RADIUS_METERS * RADIUS_METERS;
  }

  @Override
  public Box union(Box a, Box b) {
    double south = Math.min(a.south(), b.south());
    double north = Math.max(a.north(), b.north());
    double westmost = Math.min(a.west(), b.west());
    double eastmost = Math.max(a.east(), b.east());
    if (!a.wraps() && !b.wraps() && eastmost - westmost < 180) {
      return new Box(westmost, south, eastmost, north);
    }
    Box best = new Box(-180, south, 180, north);
    for (double west : new double[] {a.west(), b.west()}) {
      for (double east : new double[] {a.east(), b.east()}) {
        Box candidate = new Box(west, south, east, north);
        if (candidate.width() < best.width() && holds(candidate, a) && holds(candidate, b)) {
          best = candidate;
        }
      }
    }
    return best;
  }

  private static boolean holds(Box outer, Box inner) {
    if (inner.wraps()) {
      return outer.wraps()
          ? outer.west() <= inner.west() && inner.east() <= outer.east()
          : outer.width() == 360;
    }
    return outer.wraps()
        ? outer.west() <= inner.west() || inner.east() <= outer.east()
        : outer.west() <= inner.west() && inner.east() <= outer.east();
  }

  @Override
  public List<Box> aliases(Position position) {
    double lat = position.lat();
    if (Math.abs(lat) == 90) {
      return List.of(new Box(-180, lat, 180, lat));
    }
    return Math.abs(position.lon()) == 180
        ? new Box(180, lat, -180, lat).unwrapped()
        : position.boxes();
  }

  @Override
  public Vector embed(Position position) {
    double lon = toRadians(wrap(position.lon()));
    double cosLat = quickCosine(position.lat());
    return new Vector(
        cosLat * Math.cos(lon), cosLat * Math.sin(lon), Math.sin(toRadians(position.lat())));
  }

  @Override
  public double embeddedScale() {
    return 1;
  }

  @Override
  public Frame frameAt(Position origin) {
    return Frame.gnomonic(origin);
  }

  @Override
  public Envelope window(Frame frame) {
    double half = Math.tan(SCOPE_CAP_METERS / RADIUS_METERS);
    return new Envelope(-half, half, -half, half);
  }

  @Override
  public double heading(Position from, Position to) {
    Frame frame = frameAt(from);
    Vector target = embed(to);
    return Math.atan2(target.dot(frame.east()), target.dot(frame.north()));
  }

  @Override
  public Position move(Position from, double heading, double distance) {
    double angle = distance / RADIUS_METERS;
    double across = Math.sin(angle);
    return new GnomonicFrame(from)
        .toward(across * Math.sin(heading), across * Math.cos(heading), Math.cos(angle));
  }

  /** Brings a longitude, or the difference of two, into [-180, 180). */
  private static double wrap(double degrees) {
    if (degrees >= 180) {
      return degrees - 360;
    }
    return degrees < -180 ? degrees + 360 : degrees;
  }

  private static double halfSine(double degrees) {
    return StrictMath.sin(toRadians(degrees) / 2);
  }

  /** Exactly zero at the poles, so that their longitude counts for nothing. */
  private static double cosine(double lat) {
    return StrictMath.sin(toRadians(90 - Math.abs(lat)));
  }

  /** As {@link #cosine}, but its last digit may differ between JVMs. */
  private static double quickCosine(double lat) {
    return Math.sin(toRadians(90 - Math.abs(lat)));
  }

  @Override
  public SpaceGeometry geometry() {
    return this;
  }
}
