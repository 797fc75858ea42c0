package io.scopecast.formats.reading;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Features;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import java.util.Map;

/**
 * Something with coordinates, in a file of any format.
 *
 * @param id as the file has it: it may be empty, or repeated
 */
public record Row(long line, String id, Shape shape, Map<String, Value> properties) {
  public Feature feature() {
    return new Feature(id, shape, properties);
  }

  public Row with(Shape other) {
    return new Row(line, id, other, properties);
  }

  public Row with(Map<String, Value> others) {
    return new Row(line, id, shape, others);
  }

  public String describeShape() {
    return shape instanceof Position ? "a point" : shape instanceof Line ? "a line" : "a polygon";
  }

  /** Whether it is a polygon, a circle or a corridor. */
  public boolean canBeZone() {
    return shape instanceof Area || properties.containsKey(Features.RADIUS);
  }
}
