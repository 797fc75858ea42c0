package io.scopecast.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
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
 * Tells a file's encoding. Unicode is certain; among code pages, it takes the one in which the
 * words look most like words. The usual detectors do not know the DOS pages that Excel still
 * writes.
 */
final class EncodingGuess {
  private static final int MAX_WORDS = 2_000;
  private static final int MAX_WORD_BYTES = 64;

  /** Half of what a well-placed letter scores. East Asian text in these pages falls below it. */
  private static final double LEAST_MEAN_SCORE = 1.5;

  private static final String WESTERN = "àáâãäåæçèéêëíîïñòóôõöøùúûüßœ";
  private static final String CENTRAL = "áăâäąćčďéěęíîłńňóôöőřśşšţťúůüűýźżžđľ";
  private static final String CYRILLIC = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїє";
  private static final String PUNCTUATION = "’‘“”„«»–—…°€£§½²³µ\u00A0®©·ºª";

  /** A code page, and the letters beyond ASCII that its languages mostly use. */
  private record Page(String name, String letters) {}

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

  static Charset of(InputStream stream) throws IOException {
    BufferedInputStream bytes = new BufferedInputStream(stream);
    bytes.mark(3);
    int first = bytes.read();
    int second = bytes.read();
    bytes.reset();
    if (first == 0 || (first == 0xFE && second == 0xFF)) {
      return StandardCharsets.UTF_16BE;
    }
    if (second == 0 || (first == 0xFF && second == 0xFE)) {
      return StandardCharsets.UTF_16LE;
    }
    List<byte[]> words = foreignWords(bytes);
    long unicode =
        words.stream().filter(word -> !new String(word, UTF_8).contains("\uFFFD")).count();
    // Text in a code page is hardly ever valid UTF-8, so a mixture is taken for damaged UTF-8.
    if (2 * unicode >= words.size()) {
      return UTF_8;
    }
    Page best =
        Collections.max(
            PAGES.stream().filter(page -> Charset.isSupported(page.name())).toList(),
            Comparator.comparingLong(page -> score(page, words)));
    long foreignBytes =
        words.stream()
            .flatMapToInt(word -> IntStream.range(0, word.length).filter(i -> word[i] < 0))
            .count();
    if (score(best, words) < LEAST_MEAN_SCORE * foreignBytes) {
      throw new IllegalArgumentException(
          "it is not UTF-8, and its encoding is not clear; name it with --encoding");
    }
    return Charset.forName(best.name());
  }

  /** The first words that hold a byte beyond ASCII. */
  private static List<byte[]> foreignWords(InputStream bytes) throws IOException {
    List<byte[]> words = new ArrayList<>();
    byte[] word = new byte[MAX_WORD_BYTES];
    int length = 0;
    boolean foreign = false;
    for (int next = 0; next >= 0 && words.size() < MAX_WORDS; ) {
      next = bytes.read();
      if (next >= 0x80 || Character.isLetter(next)) {
        word[Math.min(length++, MAX_WORD_BYTES - 1)] = (byte) next;
        foreign |= next >= 0x80;
      } else {
        if (foreign && length <= MAX_WORD_BYTES) {
          words.add(Arrays.copyOf(word, length));
        }
        length = 0;
        foreign = false;
      }
    }
    return words;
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
