package io.scopecast.core.query;

/** A question about one layer. It is not bound to a position, so it can key a cache. */
public sealed interface Query {
  String layer();

  /** The query's name in messages and metrics. */
  String kind();

  static Nearest nearest(String layer) {
    return new Nearest(layer);
  }

  static Zones zones(String layer) {
    return new Zones(layer);
  }

  static CellValue value(String layer) {
    return new CellValue(layer);
  }

  /** Asks a layer of values for the one that holds in the cell at the position. */
  record CellValue(String layer) implements Query {
    @Override
    public String kind() {
      return "value";
    }
  }

  /** Asks a point layer for its closest feature. */
  record Nearest(String layer) implements Query {
    @Override
    public String kind() {
      return "nearest";
    }
  }

  /** Asks a zone layer for every zone that contains the position, in the order of their ids. */
  record Zones(String layer) implements Query {
    @Override
    public String kind() {
      return "zone";
    }
  }
}
