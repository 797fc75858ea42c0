package io.scopecast.core.query;

import io.scopecast.core.Internal;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.geometry.Places;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Shape;
import org.jspecify.annotations.Nullable;

/**
 * What a moving client keeps asking. It is not bound to a position.
 *
 * <pre>{@code
 * Query.nearest("hospitals").count(3).where("status=OPEN and beds>100").select("name")
 * }</pre>
 */
public sealed interface Query extends Question {
  /** Which features count. */
  default Filter filter() {
    return Filter.any();
  }

  default Projection projection() {
    return Projection.ALL;
  }

  /** Whatever depends on the kind of query. The compiler names each one that lacks a new kind. */
  @Internal
  interface Visitor<R> {
    R nearest(Nearest query);

    R zones(Zones query);

    R value(CellValue query);

    R within(Within query);

    R inside(Inside query);

    R vicinity(Vicinity query);
  }

  @Internal
  <R> R accept(Visitor<R> visitor);

  static Nearest nearest(String layer) {
    return new Nearest(layer, 1, Filter.any(), Projection.ALL);
  }

  static Zones zones(String layer) {
    return new Zones(layer, Filter.any(), Projection.ALL);
  }

  static CellValue value(String layer) {
    return new CellValue(layer);
  }

  static Within within(String layer, double radiusMeters) {
    return new Within(layer, new Range.Circle(radiusMeters), Filter.any(), Projection.ALL);
  }

  static Within withinBox(String layer, double widthMeters, double heightMeters) {
    return new Within(
        layer, new Range.Rectangle(widthMeters, heightMeters), Filter.any(), Projection.ALL);
  }

  /** The points in an area, boundary included. */
  static Inside inside(String layer, Area area) {
    return new Inside(layer, area, 0, Filter.any(), Projection.ALL);
  }

  /** The points that are at most this far from a route. */
  static Inside along(String layer, Line route, double radiusMeters) {
    return new Inside(layer, route, radiusMeters, Filter.any(), Projection.ALL);
  }

  private static void requireLength(String name, double meters) {
    if (!(meters >= 0)) {
      throw new IllegalArgumentException(name + " must be zero metres or more, not " + meters);
    }
  }

  /**
   * Asks a layer of points or zones for its {@code k} closest features, closest first. The distance
   * to a zone is that to its border, or zero inside it.
   *
   * @param maxDistanceMeters features that are farther away are left out; infinite for no limit
   */
  record Nearest(
      String layer, int k, Filter filter, Projection projection, double maxDistanceMeters)
      implements Query {
    public static final int MAX_K = 100;

    public Nearest {
      if (k < 1 || k > MAX_K) {
        throw new IllegalArgumentException("k must be from 1 to " + MAX_K + ", not " + k);
      }
      requireLength("the greatest distance", maxDistanceMeters);
    }

    /** A query with no limit on the distance. */
    public Nearest(String layer, int k, Filter filter, Projection projection) {
      this(layer, k, filter, projection, Double.POSITIVE_INFINITY);
    }

    public Nearest count(int count) {
      return new Nearest(layer, count, filter, projection, maxDistanceMeters);
    }

    public Nearest maxDistance(double meters) {
      return new Nearest(layer, k, filter, projection, meters);
    }

    /** See {@link Filter#parse(String)}. */
    public Nearest where(String condition) {
      return new Nearest(layer, k, Filter.parse(condition), projection, maxDistanceMeters);
    }

    public Nearest select(String... properties) {
      return new Nearest(layer, k, filter, Projection.of(properties), maxDistanceMeters);
    }

    @Override
    public String kind() {
      return "nearest";
    }

    @Override
    @Internal
    public <R> R accept(Visitor<R> visitor) {
      return visitor.nearest(this);
    }
  }

  /** Asks a zone layer for every zone that contains the position, in the order of their ids. */
  record Zones(String layer, Filter filter, Projection projection) implements Query {
    public Zones where(String condition) {
      return new Zones(layer, Filter.parse(condition), projection);
    }

    public Zones select(String... properties) {
      return new Zones(layer, filter, Projection.of(properties));
    }

    @Override
    public String kind() {
      return "zone";
    }

    @Override
    @Internal
    public <R> R accept(Visitor<R> visitor) {
      return visitor.zones(this);
    }
  }

  /** Asks a layer of values for the one that holds in the cell at the position. */
  record CellValue(String layer) implements Query {
    @Override
    public String kind() {
      return "value";
    }

    @Override
    @Internal
    public <R> R accept(Visitor<R> visitor) {
      return visitor.value(this);
    }
  }

  /** Asks a point layer for every feature in a range around the position, closest first. */
  record Within(String layer, Range range, Filter filter, Projection projection) implements Query {
    public Within where(String condition) {
      return new Within(layer, range, Filter.parse(condition), projection);
    }

    public Within select(String... properties) {
      return new Within(layer, range, filter, Projection.of(properties));
    }

    @Override
    public String kind() {
      return "within";
    }

    @Override
    @Internal
    public <R> R accept(Visitor<R> visitor) {
      return visitor.within(this);
    }
  }

  /**
   * Asks a point layer for every feature in a fixed place, closest to the position first. The
   * features do not depend on the position, so their scope is everywhere.
   *
   * @param place an area, a line or a point, of at most {@value #MAX_POINTS} points
   * @param radiusMeters features that are at most this far from the place count too
   */
  record Inside(
      String layer, Shape place, double radiusMeters, Filter filter, Projection projection)
      implements Query {
    public static final int MAX_POINTS = 50_000;

    public Inside {
      requireLength("the radius", radiusMeters);
      Places.check(place, MAX_POINTS);
    }

    public Inside where(String condition) {
      return new Inside(layer, place, radiusMeters, Filter.parse(condition), projection);
    }

    public Inside select(String... properties) {
      return new Inside(layer, place, radiusMeters, filter, Projection.of(properties));
    }

    @Override
    public String kind() {
      return "inside";
    }

    @Override
    @Internal
    public <R> R accept(Visitor<R> visitor) {
      return visitor.inside(this);
    }
  }

  /**
   * Asks for all that a client needs to answer for itself anywhere in a block around the position:
   * the points or zones within the radius of any position there, and the {@code k} closest to it.
   * Geofences and prefetches ask this.
   *
   * @param holding what the layer must hold; null for points or zones
   */
  @Internal
  record Vicinity(
      String layer,
      @Nullable LayerKind holding,
      int k,
      double radiusMeters,
      Filter filter,
      Projection projection)
      implements Query {
    public Vicinity {
      if (k < 0 || k > Nearest.MAX_K) {
        throw new IllegalArgumentException("k must be from 0 to " + Nearest.MAX_K + ", not " + k);
      }
      if (holding != null && holding != LayerKind.POINTS && holding != LayerKind.ZONES) {
        throw new IllegalArgumentException("a vicinity is of points or zones, not " + holding);
      }
      requireLength("the radius", radiusMeters);
    }

    @Override
    public String kind() {
      return "vicinity";
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.vicinity(this);
    }
  }
}
