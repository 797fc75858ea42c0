package io.scopecast.formats.crs;

import io.scopecast.core.space.Position;

/** All that is known of a system. */
record Definition(Grid grid, Datum datum, Extent area, Deviation deviation) {
  Definition {
    datum = datum.within(area);
  }

  static Definition anywhere(Grid grid, Datum datum) {
    return new Definition(grid, datum, Extent.WORLD, Deviation.NONE);
  }

  /** Off the map, the result is not a number. */
  Position toWgs84(Position raw) {
    return datum.toWgs84(grid.toDegrees(raw));
  }
}
