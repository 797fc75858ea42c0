package io.scopecast.core.query;

import io.scopecast.core.Internal;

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

  /** Asks a point layer for its {@code k} closest features, closest first. */
  record Nearest(String layer, int k, Filter filter, Projection projection) implements Query {
    public static final int MAX_K = 100;

    public Nearest {
      if (k < 1 || k > MAX_K) {
        throw new IllegalArgumentException("k must be from 1 to " + MAX_K + ", not " + k);
      }
    }

    public Nearest count(int count) {
      return new Nearest(layer, count, filter, projection);
    }

    /** See {@link Filter#parse(String)}. */
    public Nearest where(String condition) {
      return new Nearest(layer, k, Filter.parse(condition), projection);
    }

    public Nearest select(String... properties) {
      return new Nearest(layer, k, filter, Projection.of(properties));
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
}
