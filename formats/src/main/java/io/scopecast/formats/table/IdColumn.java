package io.scopecast.formats.table;

import io.scopecast.core.feature.Value;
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
        named == null ? ColumnNames.find(names, List.of("id")) : ColumnNames.require(names, named);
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
