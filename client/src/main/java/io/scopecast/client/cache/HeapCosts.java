package io.scopecast.client.cache;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import java.util.List;

/** See {@link CacheCosts#heap}. */
final class HeapCosts implements CacheCosts {
  private static final int ENTRY_BYTES = 320;
  private static final int FEATURE_BYTES = 64;
  private static final int PROPERTY_BYTES = 32;
  private static final int STRING_BYTES = 44;
  private static final int POLYGON_BYTES = 340;
  private static final int CORNER_BYTES = 16;
  private static final int BORDER_BYTES = 400;
  private static final int PATH_BYTES = 256;
  private static final int BORDER_POINT_BYTES = 120;
  private static final int SMALL_OBJECT_BYTES = 64;

  @Override
  public long ofAnswer(List<Feature> features) {
    long bytes = ENTRY_BYTES;
    for (Feature feature : features) {
      bytes += FEATURE_BYTES + ofText(feature.id());
      // Features share the names of their properties.
      for (Value value : feature.properties().values()) {
        bytes += PROPERTY_BYTES + (value instanceof Value.Text ? ofText(value.toString()) : 0);
      }
    }
    return bytes;
  }

  /** A string takes a byte a character if all are ASCII, and at most two otherwise. */
  private static long ofText(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7f) {
        return STRING_BYTES + 2L * text.length();
      }
    }
    return STRING_BYTES + (long) text.length();
  }

  @Override
  public long ofScope(Scope scope) {
    return scope instanceof PolygonScope polygon
        ? POLYGON_BYTES + (long) CORNER_BYTES * polygon.size()
        : SMALL_OBJECT_BYTES;
  }

  @Override
  public long ofCells(CellScope cells) {
    return SMALL_OBJECT_BYTES
        + (cells instanceof CellScope.Bits bits ? 2L * Integer.BYTES * bits.cells().runs() : 0);
  }

  @Override
  public long ofBorders(List<Border> borders) {
    long bytes = 0;
    for (Border border : borders) {
      bytes +=
          BORDER_BYTES
              + (long) PATH_BYTES * border.paths().size()
              + (long) BORDER_POINT_BYTES * border.size();
    }
    return bytes;
  }

  @Override
  public long ofParameter() {
    // Every entry has the fields, whatever the policy.
    return 0;
  }

  @Override
  public long ofStatistics() {
    return 2L * SMALL_OBJECT_BYTES;
  }
}
