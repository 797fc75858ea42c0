package io.scopecast.core.internal;

/**
 * Decimal numbers as users type them. Java's own parser also takes NaN, hexadecimal and suffixes.
 */
public final class Decimals {
  private static final int MAX_EXPONENT_DIGITS = 3;

  private Decimals() {}

  /** NaN if the text is no such number. */
  public static double parse(String text) {
    return isNumber(text) ? Double.parseDouble(text) : Double.NaN;
  }

  /** An import asks this of every text, so it uses no pattern. */
  public static boolean isNumber(String text) {
    int start = afterSign(text, 0);
    int point = afterDigits(text, start);
    int end = text.startsWith(".", point) ? afterDigits(text, point + 1) : point;
    if (point == start && end <= point + 1) {
      return false;
    }
    if (!text.startsWith("e", end) && !text.startsWith("E", end)) {
      return end == text.length();
    }
    int exponent = afterSign(text, end + 1);
    int digits = text.length() - exponent;
    return digits > 0
        && digits <= MAX_EXPONENT_DIGITS
        && afterDigits(text, exponent) == text.length();
  }

  /** Whether a number is written without a point and without an exponent. */
  public static boolean isWhole(String number) {
    return afterDigits(number, afterSign(number, 0)) == number.length();
  }

  private static int afterSign(String text, int at) {
    return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
  }

  private static int afterDigits(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
