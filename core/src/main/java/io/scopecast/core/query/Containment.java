package io.scopecast.core.query;

import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.json.JsonText;
import java.util.List;
import java.util.stream.Stream;

/**
 * Tests whether an item of a list equals a literal. Plain text is a list whose items are separated
 * by semicolons, as in OpenStreetMap. A number or a flag is a list of one, and an object has no
 * items.
 */
final class Containment extends Criterion {
  private final Literal wanted;

  Containment(String property, String literal) {
    super(property, "contains", List.of(literal));
    this.wanted = new Literal(literal);
  }

  @Override
  boolean accepts(Value value) {
    return value instanceof Value.Text text
        ? itemsOf(text.value()).anyMatch(wanted::isEqualTo)
        : wanted.isEqualTo(value);
  }

  private static Stream<Value> itemsOf(String text) {
    List<Value> items = JsonText.items(text);
    if (items != null) {
      return items.stream();
    }
    return JsonText.members(text) != null
        ? Stream.empty()
        : Stream.of(text.split(";", -1)).map(item -> Value.of(item.strip()));
  }
}
