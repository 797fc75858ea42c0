package io.scopecast.cellservice;

import io.scopecast.core.Version;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Versions over HTTP. An epoch is text there, since JavaScript's numbers have only 53 bits. */
final class VersionText {
  private static final Pattern FORM = Pattern.compile("(\\p{XDigit}{16})-(\\d{1,18})");

  private VersionText() {}

  static String ofEpoch(long epoch) {
    return HexFormat.of().toHexDigits(epoch);
  }

  static String of(Version version) {
    return ofEpoch(version.epoch()) + "-" + version.revision();
  }

  static Version parse(String text) {
    Matcher form = FORM.matcher(text);
    if (!form.matches()) {
      throw new IllegalArgumentException(
          "since must be EPOCH-REVISION, as in an event's id, not '" + text + "'");
    }
    return new Version(HexFormat.fromHexDigitsToLong(form.group(1)), Long.parseLong(form.group(2)));
  }
}
