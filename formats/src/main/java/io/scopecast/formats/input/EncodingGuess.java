package io.scopecast.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tells a file's encoding. Unicode is certain; among the others, it takes the one in which the
 * words look most like words. The usual detectors do not know the DOS pages that Excel still
 * writes.
 */
public final class EncodingGuess {
  private static final int HEAD_BYTES = 512;

  /** An East Asian encoding must be 256 times as likely as any other. */
  private static final double CLEAR_LEAD_BITS = 8;

  /** Text in an encoding that is not known here is more surprising than this in all that are. */
  private static final double MOST_BITS_A_BYTE = 7;

  /** Half of what a well-placed letter scores. East Asian text in these pages falls below it. */
  private static final double LEAST_MEAN_SCORE = 1.5;

  private static final String WESTERN = "àáâãäåæçèéêëíîïñòóôõöøùúûüßœ";
  private static final String CENTRAL = "áăâäąćčďéěęíîłńňóôöőřśşšţťúůüűýźżžđľ";
  private static final String CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїє";
  private static final String FREQUENT_CYRILLIC = "оеаинтсрвлкі";
  private static final String RARE_CYRILLIC = "ёжфхцшщъэюїє";
  private static final String VOWELS = "аеёиоуыэюяіїє";
  private static final String PUNCTUATION = "’‘“”„«»–—…°€£§½²³µ\u00A0®©·ºª";

  /** A code page, and the letters beyond ASCII that its languages mostly use. */
  private record Page(String name, String letters) {}

  private record Candidate(Charset charset, double bits) {}

  /** Ties go to the first. */
  private static final List<Page> PAGES =
      List.of(
          new Page("windows-1252", WESTERN),
          new Page("IBM850", WESTERN),
          new Page("windows-1250", CENTRAL),
          new Page("IBM852", CENTRAL),
          new Page("windows-1251", CYRILLIC),
          new Page("IBM866", CYRILLIC),
          new Page("x-MacRoman", WESTERN));

  private EncodingGuess() {}

  /** Throws {@code IllegalArgumentException} if it cannot tell. */
  public static Charset of(InputStream stream) throws IOException {
    byte[] head = stream.readNBytes(HEAD_BYTES);
    for (Charset wide : List.of(StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      if (isText(new String(head, wide))) {
        return wide;
      }
    }
    List<byte[]> runs = ForeignRuns.of(head, stream);
    List<byte[]> words = runs.stream().flatMap(run -> foreignWords(run).stream()).toList();
    long unicode =
        words.stream().filter(word -> !new String(word, UTF_8).contains("\uFFFD")).count();
    // Text in a code page is hardly ever valid UTF-8, so a mixture is taken for damaged UTF-8.
    return 2 * unicode >= words.size() ? UTF_8 : legacy(runs, words);
  }

  /** UTF-16 has its mark, or much ASCII; and unlike a binary file, no odd control characters. */
  private static boolean isText(String utf16) {
    long ascii = utf16.chars().filter(c -> c < 0x7F).count();
    return (utf16.startsWith("\uFEFF") || (ascii > 0 && 4 * ascii >= utf16.length()))
        && utf16.chars().noneMatch(c -> c < '\t' || (c > '\r' && c < 0x1A) || c >= 0xFFFE);
  }

  private static Charset legacy(List<byte[]> runs, List<byte[]> words) {
    List<Page> pages = PAGES.stream().filter(page -> Charset.isSupported(page.name())).toList();
    double asCodePage =
        pages.stream().mapToDouble(page -> surprise(page, runs)).min().orElseThrow();
    List<Candidate> eastern =
        EastAsianEncoding.ALL.stream()
            .map(
                one -> new Candidate(one.charset(), runs.stream().mapToDouble(one::surprise).sum()))
            .sorted(Comparator.comparingDouble(Candidate::bits))
            .toList();
    Candidate first = eastern.get(0);
    if (first.bits() < asCodePage) {
      long bytes = runs.stream().mapToLong(run -> run.length).sum();
      if (first.bits() + CLEAR_LEAD_BITS > Math.min(asCodePage, eastern.get(1).bits())
          || first.bits() > MOST_BITS_A_BYTE * bytes) {
        throw unclear();
      }
      return first.charset();
    }
    Page best = Collections.max(pages, Comparator.comparingLong(page -> score(page, words)));
    long foreignBytes =
        words.stream()
            .flatMapToInt(word -> IntStream.range(0, word.length).filter(i -> word[i] < 0))
            .count();
    if (score(best, words) < LEAST_MEAN_SCORE * foreignBytes) {
      throw unclear();
    }
    return Charset.forName(best.name());
  }

  private static IllegalArgumentException unclear() {
    return new IllegalArgumentException(
        "it is not UTF-8, and its encoding is not clear; name it with --encoding");
  }

  /** The words of a run that hold a byte beyond ASCII. */
  private static List<byte[]> foreignWords(byte[] run) {
    List<byte[]> words = new ArrayList<>();
    int start = 0;
    boolean foreign = false;
    for (int i = 0; i <= run.length; i++) {
      if (i < run.length && (run[i] < 0 || isAsciiLetter((char) run[i]))) {
        foreign |= run[i] < 0;
      } else {
        if (foreign) {
          words.add(Arrays.copyOfRange(run, start, i));
        }
        start = i + 1;
        foreign = false;
      }
    }
    return words;
  }

  /** A page's scores on the scale of {@link EastAsianEncoding#surprise}. */
  private static double surprise(Page page, List<byte[]> runs) {
    Charset charset = Charset.forName(page.name());
    double bits = 0;
    for (byte[] run : runs) {
      String text = " " + new String(run, charset) + " ";
      for (int i = 1; i < text.length() - 1; i++) {
        bits += surprise(page, text.charAt(i - 1), text.charAt(i), text.charAt(i + 1));
      }
    }
    return bits;
  }

  private static double surprise(Page page, char before, char here, char after) {
    if (here < 0x80) {
      return isAsciiLetter(here) ? 5 : 9;
    }
    return switch (score(page, before, here, after)) {
      case 3 -> letterSurprise(Character.toLowerCase(before), Character.toLowerCase(here));
      case 2 -> 7;
      case -4 -> 16;
      default -> 11;
    };
  }

  /** East Asian text read as Cyrillic has too many rare letters, and too few vowels. */
  private static double letterSurprise(char before, char here) {
    if (CYRILLIC.indexOf(here) < 0) {
      return before < 0x80 ? 5.5 : 8;
    }
    boolean alternates = (VOWELS.indexOf(before) < 0) != (VOWELS.indexOf(here) < 0);
    double bits =
        FREQUENT_CYRILLIC.indexOf(here) >= 0 ? 3.5 : RARE_CYRILLIC.indexOf(here) >= 0 ? 7.5 : 5.5;
    return alternates ? bits : bits + 1.3;
  }

  private static long score(Page page, List<byte[]> words) {
    Charset charset = Charset.forName(page.name());
    return words.stream()
        .mapToLong(word -> score(page, " " + new String(word, charset) + " "))
        .sum();
  }

  private static long score(Page page, String word) {
    long score = 0;
    for (int i = 1; i < word.length() - 1; i++) {
      if (word.charAt(i) >= 0x80) {
        score += score(page, word.charAt(i - 1), word.charAt(i), word.charAt(i + 1));
      }
    }
    return score;
  }

  private static int score(Page page, char before, char here, char after) {
    if (PUNCTUATION.indexOf(here) >= 0) {
      boolean inWord = Character.isLetter(before) && Character.isLetter(after);
      return !inWord || here == '’' ? 2 : 0;
    }
    if (page.letters().indexOf(Character.toLowerCase(here)) < 0) {
      return Character.isLetter(here) ? 1 : -4;
    }
    boolean breaksCase =
        Character.isUpperCase(here)
            ? Character.isLowerCase(before)
            : Character.isUpperCase(before) && Character.isUpperCase(after);
    // Cyrillic words have no ASCII letters, and Latin words few other letters in a row.
    boolean breaksScript =
        page.letters().equals(CYRILLIC)
            ? isAsciiLetter(before) || isAsciiLetter(after)
            : before >= 0x80 && after >= 0x80;
    return breaksCase || breaksScript ? -1 : 3;
  }

  private static boolean isAsciiLetter(char c) {
    return c < 0x80 && Character.isLetter(c);
  }
}
