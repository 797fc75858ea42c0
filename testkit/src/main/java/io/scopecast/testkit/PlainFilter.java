package io.scopecast.testkit;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Comparison;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Filters and projections as the manual defines them, written apart from the product's own. */
final class PlainFilter {
  private PlainFilter() {}

  static boolean passes(Filter filter, Feature feature) {
    if (filter instanceof Filter.And and) {
      return and.conditions().stream().allMatch(condition -> passes(condition, feature));
    }
    if (filter instanceof Filter.Or or) {
      return or.alternatives().stream().anyMatch(alternative -> passes(alternative, feature));
    }
    Comparison comparison = (Comparison) filter;
    Value value = feature.properties().get(comparison.property());
    return value != null && holds(value, comparison.symbol(), comparison.literal());
  }

  static Feature select(Projection projection, Feature feature) {
    Map<String, Value> kept = new LinkedHashMap<>(feature.properties());
    if (projection.names() != null) {
      kept.keySet().retainAll(projection.names());
    }
    return new Feature(feature.id(), feature.shape(), kept);
  }

  private static boolean holds(Value value, String symbol, String literal) {
    if (symbol.equals("=") || symbol.equals("!=")) {
      return isEqual(value, literal) == symbol.equals("=");
    }
    Integer order = order(value, literal);
    return order != null
        && (order == 0 ? symbol.endsWith("=") : symbol.startsWith(order < 0 ? "<" : ">"));
  }

  /** A number compares by value, and text by spelling. */
  private static boolean isEqual(Value value, String literal) {
    if (value instanceof Value.Text || value instanceof Value.Flag) {
      return value instanceof Value.Flag
          ? literal.equalsIgnoreCase(value.toString())
          : literal.equals(value.toString());
    }
    return Objects.equals(order(value, literal), 0);
  }

  /** As numbers if the literal is one, and otherwise as text. Null if they cannot be compared. */
  private static @Nullable Integer order(Value value, String literal) {
    BigDecimal wanted = numberIn(literal);
    if (wanted == null) {
      return value instanceof Value.Text text
          ? Integer.valueOf(text.value().compareTo(literal))
          : null;
    }
    BigDecimal given = numberIn(value.toString());
    return given == null ? null : Integer.valueOf(given.compareTo(wanted));
  }

  private static @Nullable BigDecimal numberIn(String text) {
    try {
      return new BigDecimal(text);
    } catch (NumberFormatException notANumber) {
      return null;
    }
  }
}
