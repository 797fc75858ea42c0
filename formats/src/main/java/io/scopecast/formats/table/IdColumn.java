package io.scopecast.formats.table;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.feature.Value;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The column of ids in a format whose columns have types. */
public final class IdColumn {
  private IdColumn() {}

  /** The one that the user has named, or else one called {@code id}; or null. */
  public static @Nullable String among(List<String> names, Reading reading) {
    String named = reading.options().idColumn();
    int column =
        (named != null && names.contains(named))
            ? names.indexOf(named)
            : ColumnNames.find(names, List.of(requireNonNullElse(named, "id")));
    if (column < 0 && named != null) {
      throw new IllegalArgumentException(
          "no column '" + named + "' among " + Messages.abbreviated(String.join(", ", names)));
    }
    return column < 0 ? null : names.get(column);
  }

  /** Takes the id out of the properties. Empty if there is none. */
  public static String take(Map<String, Value> properties, @Nullable String name) {
    Value id = name == null ? null : properties.remove(name);
    if (id instanceof Value.Real real) {
      return BigDecimal.valueOf(real.value()).stripTrailingZeros().toPlainString();
    }
    return id == null ? "" : id.toString();
  }
}
