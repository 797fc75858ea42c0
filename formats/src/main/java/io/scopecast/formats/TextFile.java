package io.scopecast.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Opens a user's text file, and words what goes wrong with it. */
final class TextFile {
  private static final char BYTE_ORDER_MARK = '\uFEFF';

  /** Reads a whole file. */
  interface Parser<T> {
    T parse(BufferedReader text) throws IOException;
  }

  private TextFile() {}

  static <T> T read(Path file, Parser<T> parser) {
    try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file))) {
      BufferedReader text =
          new BufferedReader(new InputStreamReader(bytes, charsetOf(bytes).newDecoder()));
      text.mark(1);
      if (text.read() != BYTE_ORDER_MARK) {
        text.reset();
      }
      return parser.parse(text);
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + describe(e), e);
    }
  }

  /** UTF-16 if the file starts with its byte-order mark, and otherwise UTF-8. */
  private static Charset charsetOf(InputStream bytes) throws IOException {
    bytes.mark(2);
    int mark = bytes.read() << 8 | bytes.read();
    bytes.reset();
    return mark == 0xFEFF || mark == 0xFFFE ? StandardCharsets.UTF_16 : UTF_8;
  }

  private static String describe(Throwable failure) {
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
      return "it is not UTF-8 text; save it as UTF-8";
    }
    if (failure instanceof JsonProcessingException json && json.getLocation() != null) {
      return "line "
          + json.getLocation().getLineNr()
          + ": not valid JSON: "
          + json.getOriginalMessage();
    }
    return "" + failure.getMessage();
  }
}
