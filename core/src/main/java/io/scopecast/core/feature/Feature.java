package io.scopecast.core.feature;

import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One member of a layer.
 *
 * @param id unique within its layer; ties between features go to the id that sorts first as text
 * @param shape null in the answer to a zone query, which does not carry outlines, and in a cell
 *     value
 * @param properties in the order that they were given
 */
public record Feature(String id, @Nullable Shape shape, Map<String, Value> properties) {
  public Feature {
    properties = PropertyMap.copyOf(properties);
  }

  /** A feature without properties. */
  public static Feature of(String id, Shape shape) {
    return new Feature(id, shape, Map.of());
  }

  /** This feature with a property added or replaced. */
  public Feature with(String name, Value value) {
    Map<String, Value> changed = new LinkedHashMap<>(properties);
    changed.put(name, value);
    return new Feature(id, shape, changed);
  }

  /** This feature with another shape, or none. */
  public Feature withShape(@Nullable Shape newShape) {
    return new Feature(id, newShape, properties);
  }

  /**
   * Where a point feature is.
   *
   * @throws IllegalStateException if this is not a point feature
   */
  public Position position() {
    if (shape instanceof Position position) {
      return position;
    }
    throw new IllegalStateException("feature '" + id + "' is not a point");
  }
}
