package io.scopecast.core.feature;

import io.scopecast.core.internal.json.JsonText;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import java.util.BitSet;
import java.util.List;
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
    return withAll(PropertyMap.of(List.of(name), List.of(value)));
  }

  /**
   * This feature with a list or an object added or replaced. Among the {@link #properties} it is a
   * {@link Value.Text} like any other, and {@code equals} does not tell the two apart.
   *
   * @param json such as {@code ["card","cash"]}
   * @throws IllegalArgumentException if that is not a JSON list or object
   */
  public Feature withJson(String name, String json) {
    BitSet first = new BitSet();
    first.set(0);
    return withAll(PropertyMap.of(List.of(name), List.of(Value.of(json)), first));
  }

  /** Whether the property was sent as a list or an object, and not as text that looks like one. */
  public boolean isJson(String name) {
    return PropertyMap.of(this).isJson(name);
  }

  /**
   * A property as it was sent: a {@code String}, {@code Long}, {@code Double} or {@code Boolean},
   * or a new {@code List} or {@code Map} of such values. Lists and maps may also hold nulls, and a
   * {@code BigInteger} for a whole number beyond 64 bits.
   *
   * @return null if the feature has no such property
   */
  public @Nullable Object asSent(String name) {
    Value value = properties.get(name);
    if (value instanceof Value.Text text) {
      return isJson(name) ? JsonText.toJava(text.value()) : text.value();
    }
    if (value instanceof Value.Whole whole) {
      return whole.value();
    }
    if (value instanceof Value.Real real) {
      return real.value();
    }
    return value instanceof Value.Flag flag ? flag.value() : null;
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

  private Feature withAll(PropertyMap others) {
    return new Feature(id, shape, PropertyMap.of(this).withAll(others));
  }
}
