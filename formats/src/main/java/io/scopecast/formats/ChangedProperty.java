package io.scopecast.formats;

import io.scopecast.core.feature.Value;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.ValueType;
import io.scopecast.formats.table.TextColumn;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A column of new values for one property, which get the type that the layer has for it. */
final class ChangedProperty {
  /** Not 1,234, which may be a thousand. */

  /** Data frames write 7.0 for 7 in a column with gaps. Not 1.000, which may be a thousand. */
  private static final Pattern ZERO_FRACTION = Pattern.compile("\\.00?$");

  private static final Pattern THOUSANDS_GAP = Pattern.compile("(?<=\\d)['\\h](?=\\d{3}(?!\\d))");

  /** An import keeps 5E3 as text, since it may be a code. Here the layer says that it is not. */
  private static final Pattern BARE_EXPONENT = Pattern.compile("^(-?\\d+)(?=[eE])");

  private final int column;
  private final String name;
  private final boolean decimalCommas;
  private final Set<ValueType> types;

  /**
   * Looks at all the cells, since any one of them may settle what a comma means.
   *
   * @param layerTypes several if the layer's features differ, and none for a new property
   * @param commaCoordinates whether the table's coordinates have decimal commas
   */
  ChangedProperty(
      int column,
      String name,
      Set<ValueType> layerTypes,
      List<String> cells,
      boolean commaCoordinates) {
    this.column = column;
    this.name = name;
    List<String> numbers = cells.stream().map(ChangedProperty::ungrouped).toList();
    this.decimalCommas =
        (commaCoordinates
                || numbers.stream().anyMatch(TextColumn.SURE_DECIMAL_COMMA.asMatchPredicate()))
            && TextColumn.areCommaNumbers(numbers);
    this.types =
        layerTypes.isEmpty()
            ? EnumSet.of(ValueType.of(cells.stream().map(this::withPoint).toList()))
            : EnumSet.copyOf(layerTypes);
  }

  int column() {
    return column;
  }

  String name() {
    return name;
  }

  /** The value of the narrowest of the property's types that the cell spells. */
  Value parse(String cell) {
    for (ValueType type : types) {
      String text =
          switch (type) {
            case WHOLE -> ZERO_FRACTION.matcher(withPoint(ungrouped(cell))).replaceFirst("");
            case REAL -> BARE_EXPONENT.matcher(withPoint(ungrouped(cell))).replaceFirst("$1.0");
            case FLAG, TEXT -> cell;
          };
      if (type.spells(text)) {
        return type.parse(text);
      }
    }
    throw new IllegalArgumentException(
        "%s must be %s, as in the layer, not '%s'"
            .formatted(
                Messages.abbreviated(name),
                types.stream().map(ChangedProperty::describe).collect(Collectors.joining(" or ")),
                Messages.abbreviated(cell)));
  }

  private String withPoint(String cell) {
    return decimalCommas ? TextColumn.withPoint(cell) : cell;
  }

  /** With a plain minus sign, and no gaps between its thousands. */
  private static String ungrouped(String cell) {
    return THOUSANDS_GAP.matcher(cell.replace('\u2212', '-')).replaceAll("");
  }

  private static String describe(ValueType type) {
    return switch (type) {
      case WHOLE -> "a whole number such as 1234";
      case REAL -> "a number such as 1234.5";
      case FLAG -> "true or false";
      case TEXT -> "text";
    };
  }
}
