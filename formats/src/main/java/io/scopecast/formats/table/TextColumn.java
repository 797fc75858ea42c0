package io.scopecast.formats.table;

import io.scopecast.core.feature.Value;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.ValueType;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Works out the one type that all the texts of a property spell, a text at a time. */
public final class TextColumn {
  /** With three digits after the comma, it could be a thousand. */
  public static final Pattern SURE_DECIMAL_COMMA =
      Pattern.compile("-?(0,\\d+|\\d{4,},\\d+|[\\d.]+,(\\d{1,2}|\\d{4,}))");

  private static final Pattern COMMA_NUMBER =
      Pattern.compile("(-?(\\d+|\\d{1,3}(\\.\\d{3}){1,6})(,\\d+)?)?");
  private static final Pattern GROUPED_NUMBER =
      Pattern.compile("-?(0|[1-9]\\d{0,2})([,'\\h]\\d{3}){0,6}([.,]\\d+)?");
  private static final Pattern COMMA_THOUSANDS =
      Pattern.compile("-?[1-9]\\d{0,2}(,\\d{3}){1,5}(\\.\\d+)?");

  /** A number has one decimal mark at most, and that is its last mark. */
  private static final Pattern SURE_COMMA_THOUSANDS = Pattern.compile(",\\d{3}[,.]");

  // The types that every text so far spells: as it stands, with decimal commas, and with commas
  // between thousands.
  private final Set<ValueType> plain = EnumSet.of(ValueType.WHOLE, ValueType.REAL, ValueType.FLAG);
  private final Set<ValueType> withDecimalCommas = EnumSet.of(ValueType.WHOLE, ValueType.REAL);
  private final Set<ValueType> withThousands = EnumSet.of(ValueType.WHOLE, ValueType.REAL);

  private boolean allGrouped = true;
  private boolean surelyHasThousands;
  private boolean hasSmallNumber;

  /** Whether every cell is empty, or may be a number written like 1.234,5. */
  public static boolean areCommaNumbers(List<String> cells) {
    return cells.stream().allMatch(COMMA_NUMBER.asMatchPredicate());
  }

  /** Respells 1.234,5 as 1234.5. */
  public static String withPoint(String commaNumber) {
    return commaNumber.replace(".", "").replace(',', '.');
  }

  /** The text must not be empty. */
  public void note(String text) {
    if (ValueType.WHOLE.spells(text)) {
      plain.remove(ValueType.FLAG);
      hasSmallNumber |= text.length() <= (text.startsWith("-") ? 4 : 3);
      // Only a very long whole number is no real one.
      if (ValueType.REAL.spells(text)) {
        return;
      }
    }
    plain.removeIf(type -> !type.spells(text));
    if (!withDecimalCommas.isEmpty()) {
      withDecimalCommas.removeIf(
          type -> !COMMA_NUMBER.matcher(text).matches() || !type.spells(withPoint(text)));
    }
    if (!withThousands.isEmpty()) {
      boolean isGrouped = text.indexOf(',') >= 0 && COMMA_THOUSANDS.matcher(text).matches();
      withThousands.removeIf(type -> !type.spells(isGrouped ? text.replace(",", "") : text));
      surelyHasThousands |= isGrouped && SURE_COMMA_THOUSANDS.matcher(text).find();
    }
    allGrouped =
        allGrouped && (ValueType.REAL.spells(text) || GROUPED_NUMBER.matcher(text).matches());
  }

  /**
   * How to read each text. 1,234 stays text unless the file shows whether its comma is a decimal
   * mark.
   *
   * @param decimalPoints whether the file has decimal points, and no decimal commas
   */
  public Function<String, Value> settle(
      String name, boolean decimalCommas, BooleanSupplier decimalPoints, Reading reading) {
    if (decimalCommas && !withDecimalCommas.isEmpty()) {
      ValueType type = Collections.min(withDecimalCommas);
      return text -> type.parse(withPoint(text));
    }
    if (!plain.isEmpty()) {
      return Collections.min(plain)::parse;
    }
    // A column that is written with three decimals has 231,000 and not 231.
    if (!withThousands.isEmpty()
        && (surelyHasThousands || (hasSmallNumber && decimalPoints.getAsBoolean()))) {
      reading.chose("commas in '" + Messages.abbreviated(name) + "' separate thousands");
      ValueType type = Collections.min(withThousands);
      return text -> type.parse(text.replace(",", ""));
    }
    if (allGrouped) {
      reading.chose(
          "'" + Messages.abbreviated(name) + "' kept as text, since its numbers have separators");
    }
    return Value::of;
  }
}
