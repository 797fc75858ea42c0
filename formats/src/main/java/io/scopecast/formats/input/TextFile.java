package io.scopecast.formats.input;

import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.reading.Reading;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A user's text, in whichever encoding it has. It can be read more than once. */
public final class TextFile {
  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final int HEAD_CHARS = 1 << 18;
  private static final Pattern DECLARED =
      Pattern.compile("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.:-]+)");

  private final Input input;
  private final Charset charset;
  private final String head;

  public TextFile(Input input, ReadOptions options) throws IOException {
    this.input = input;
    this.charset = options.encoding() != null ? options.encoding() : charsetOf(input);
    try (BufferedReader text = skim()) {
      CharBuffer start = CharBuffer.allocate(HEAD_CHARS);
      int read = 0;
      while (start.hasRemaining() && read >= 0) {
        read = text.read(start);
      }
      this.head = start.flip().toString();
    }
  }

  /** The start of the text, from which to tell its form. */
  public String head() {
    return head;
  }

  /** The text, for a pass that does not count as progress. */
  public BufferedReader skim() throws IOException {
    return text(input.open());
  }

  public BufferedReader open(Reading reading) throws IOException {
    reading.choseFirst("encoding " + charset.name());
    return text(input.open(reading));
  }

  /**
   * XML may state its encoding. Many files state UTF-8 or Latin-1 whatever they are in, so those
   * are looked at all the same.
   */
  private static Charset charsetOf(Input input) throws IOException {
    Matcher declared = DECLARED.matcher(new String(input.head(), StandardCharsets.ISO_8859_1));
    if (declared.find() && !declared.group(1).matches("(?i)utf.*|iso-?8859-1|(us-)?ascii")) {
      return Charsets.named(declared.group(1));
    }
    try (InputStream bytes = input.open()) {
      return EncodingGuess.of(bytes);
    }
  }

  private BufferedReader text(InputStream bytes) throws IOException {
    BufferedReader text = new BufferedReader(new InputStreamReader(bytes, charset.newDecoder()));
    try {
      text.mark(1);
      if (text.read() != BYTE_ORDER_MARK) {
        text.reset();
      }
    } catch (IOException e) {
      text.close();
      throw e;
    }
    return text;
  }
}
