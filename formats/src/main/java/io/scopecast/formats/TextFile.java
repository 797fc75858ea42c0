package io.scopecast.formats;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;

/** A user's text file, gzipped or not, which can be read more than once. */
final class TextFile {
  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final int GZIP_MAGIC = 0x1F8B;
  private static final int ZIP_MAGIC = 0x504B0304;
  private static final int MEGABYTE = 1_000_000;
  private static final int HEAD_CHARS = 1 << 18;

  /** Reads a whole file. */
  interface Parser<T> {
    T parse(TextFile file) throws IOException;
  }

  private final Path path;
  private final Reading reading;
  private final Charset charset;
  private final String head;

  private TextFile(Path path, Reading reading) throws IOException {
    this.path = path;
    this.reading = reading;
    Charset given = reading.options().encoding();
    try (InputStream bytes = bytes(() -> {})) {
      this.charset = given != null ? given : EncodingGuess.of(bytes);
    }
    reading.chose("encoding " + charset.name());
    try (BufferedReader text = skim()) {
      CharBuffer start = CharBuffer.allocate(HEAD_CHARS);
      int read = 0;
      while (start.hasRemaining() && read >= 0) {
        read = text.read(start);
      }
      this.head = start.flip().toString();
    }
  }

  /** Parses a file, and words what goes wrong with it. */
  static <T> T read(Path file, Reading reading, Parser<T> parser) {
    try {
      if (Files.isRegularFile(file)) {
        return parser.parse(new TextFile(file, reading));
      }
      // A pipe can be read only once.
      Path copy = Files.createTempFile("scopecast", null);
      try (InputStream pipe = Files.newInputStream(file);
          OutputStream out = Files.newOutputStream(copy)) {
        pipe.transferTo(out);
        return parser.parse(new TextFile(copy, reading));
      } finally {
        Files.delete(copy);
      }
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + describe(e), e);
    }
  }

  /** Users' text, fit to quote in a message. */
  static String abbreviated(String text) {
    String printable = text.replaceAll("\\p{Cntrl}", "?");
    return printable.length() <= 200 ? printable : printable.substring(0, 200) + "…";
  }

  /** The start of the text, from which to tell its form. */
  String head() {
    return head;
  }

  /** The text, for a pass that does not count as progress. */
  BufferedReader skim() throws IOException {
    return text(bytes(() -> {}));
  }

  BufferedReader open() throws IOException {
    return text(bytes(reading::onMegabyte));
  }

  private BufferedReader text(InputStream bytes) throws IOException {
    BufferedReader text = new BufferedReader(new InputStreamReader(bytes, charset.newDecoder()));
    text.mark(1);
    if (text.read() != BYTE_ORDER_MARK) {
      text.reset();
    }
    return text;
  }

  private InputStream bytes(Runnable onMegabyte) throws IOException {
    InputStream bytes =
        new BufferedInputStream(new Counted(Files.newInputStream(path), onMegabyte));
    bytes.mark(Integer.BYTES);
    int magic =
        ByteBuffer.wrap(Arrays.copyOf(bytes.readNBytes(Integer.BYTES), Integer.BYTES)).getInt();
    bytes.reset();
    if (magic == ZIP_MAGIC) {
      bytes.close();
      throw new IOException("it is a zip archive or a workbook; unpack it, or save it as CSV");
    }
    return magic >>> Short.SIZE == GZIP_MAGIC ? new GZIPInputStream(bytes) : bytes;
  }

  static String describe(Throwable failure) {
    if (failure instanceof UncheckedIOException unchecked) {
      return describe(requireNonNull(unchecked.getCause()));
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof CharacterCodingException) {
      return "part of it is in another encoding; name the right one with --encoding";
    }
    if (failure instanceof JsonProcessingException json && json.getLocation() != null) {
      return "line "
          + json.getLocation().getLineNr()
          + ": not valid JSON: "
          + json.getOriginalMessage();
    }
    return "" + failure.getMessage();
  }

  private static final class Counted extends FilterInputStream {
    private final Runnable onMegabyte;
    private long unreported;

    Counted(InputStream bytes, Runnable onMegabyte) {
      super(bytes);
      this.onMegabyte = onMegabyte;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = super.read(into, offset, length);
      for (unreported += Math.max(0, count); unreported >= MEGABYTE; unreported -= MEGABYTE) {
        onMegabyte.run();
      }
      return count;
    }
  }
}
