package io.scopecast.formats.input;

import static java.util.Map.entry;

import io.scopecast.formats.reading.Messages;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds an encoding by the name that a user or a shapefile's {@code .cpg} gives it. */
public final class Charsets {
  private static final Pattern CODE_PAGE =
      Pattern.compile("(?:ansi|oem|cp|codepage|windows|win|ms|dos)?(\\d{3,5})");
  private static final Pattern ISO_8859 = Pattern.compile("(?:iso)?(?:8859|2859)(\\d{1,2})");
  private static final Pattern PLAIN_NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.:+-]*");

  /** Names and Windows' numbers that Java lacks, or takes for IBM's encodings. */
  private static final Map<String, String> ALIASES =
      Map.ofEntries(
          entry("932", "windows-31j"),
          entry("936", "x-mswin-936"),
          entry("949", "x-windows-949"),
          entry("950", "x-windows-950"),
          entry("874", "x-windows-874"),
          entry("1200", "UTF-16LE"),
          entry("1201", "UTF-16BE"),
          entry("10000", "x-MacRoman"),
          entry("20866", "KOI8-R"),
          entry("20932", "EUC-JP"),
          entry("21866", "KOI8-U"),
          entry("51932", "EUC-JP"),
          entry("51949", "EUC-KR"),
          entry("54936", "GB18030"),
          entry("65001", "UTF-8"),
          entry("utf8", "UTF-8"),
          entry("utf8sig", "UTF-8"),
          entry("utf8bom", "UTF-8"),
          entry("shiftjis", "Shift_JIS"),
          entry("euckr", "EUC-KR"),
          entry("uhc", "EUC-KR"),
          entry("gb2312", "GBK"),
          entry("chinese", "GBK"),
          entry("big5", "Big5"),
          entry("latin1", "ISO-8859-1"),
          entry("macintosh", "x-MacRoman"));

  /** Files that claim these standards were mostly written in Windows' wider forms of them. */
  private static final Map<String, String> ON_WINDOWS =
      Map.of(
          "Shift_JIS", "windows-31j",
          "EUC-KR", "x-windows-949",
          "GB2312", "x-mswin-936",
          "GBK", "x-mswin-936",
          "Big5", "x-windows-950");

  private Charsets() {}

  /** Throws {@code IllegalArgumentException} if the name is not known. */
  public static Charset named(String name) {
    String given = name.replace("\uFEFF", "").trim();
    for (String candidate : spellings(given)) {
      if (PLAIN_NAME.matcher(candidate).matches() && Charset.isSupported(candidate)) {
        String standard = Charset.forName(candidate).name();
        return Charset.forName(ON_WINDOWS.getOrDefault(standard, standard));
      }
    }
    throw new IllegalArgumentException(
        "the encoding '"
            + Messages.abbreviated(given)
            + "' is not known; give one such as UTF-8, windows-1252, cp850, Shift_JIS, cp949 or"
            + " GBK");
  }

  private static List<String> spellings(String name) {
    String plain = name.toLowerCase(Locale.ROOT).replaceAll("[ _-]", "");
    Matcher iso = ISO_8859.matcher(plain);
    if (iso.matches()) {
      return List.of("ISO-8859-" + iso.group(1));
    }
    Matcher page = CODE_PAGE.matcher(plain);
    if (page.matches()) {
      String number = page.group(1);
      return List.of(ALIASES.getOrDefault(number, "windows-" + number), "cp" + number, name);
    }
    return List.of(ALIASES.getOrDefault(plain, name));
  }
}
