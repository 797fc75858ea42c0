package io.scopecast.formats.input;

import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Reading;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that can be read more than once: a file, a member of an archive, or what a gzip holds.
 *
 * @param name with its folders within an archive
 * @param path null unless it is a plain file
 * @param beside finds the file of the same folder that has a name, or returns null
 */
public record Input(
    String name, @Nullable Path path, Opener opener, Function<String, @Nullable Input> beside) {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int HEAD_BYTES = 4_096;

  interface Opener {
    InputStream open() throws IOException;
  }

  /** A pipe can be read only once, so it is copied. */
  public static Input of(Path file, Reading reading) throws IOException {
    Input input = ofFile(file, "" + file.getFileName());
    return Files.isRegularFile(file)
        ? input
        : ofFile(new Input(input.name, null, input.opener, name -> null).file(reading), input.name);
  }

  static Input ofFile(Path file, String name) {
    return new Input(
        name,
        file,
        () -> new MeteredStream(Files.newInputStream(file), FileLimits::checkSize),
        other -> {
          String own = other.substring(other.lastIndexOf('/') + 1);
          return Files.isRegularFile(file.resolveSibling(own))
              ? ofFile(file.resolveSibling(own), other)
              : null;
        });
  }

  public InputStream open() throws IOException {
    return new BufferedInputStream(opener.open(), BUFFER_BYTES);
  }

  /** For the one pass that counts as progress. */
  public InputStream open(Reading reading) throws IOException {
    return new BufferedInputStream(
        new MeteredStream(opener.open(), path == null ? total -> {} : reading::onBytes),
        BUFFER_BYTES);
  }

  public byte[] head() throws IOException {
    try (InputStream bytes = opener.open()) {
      return bytes.readNBytes(HEAD_BYTES);
    }
  }

  /** The file itself, or a temporary copy. An archive's own names never become paths. */
  public Path file(Reading reading) throws IOException {
    if (path != null) {
      return path;
    }
    Path copy = reading.temporaryFile();
    try (InputStream bytes = opener.open();
        OutputStream out = Files.newOutputStream(copy)) {
      bytes.transferTo(out);
    }
    return copy;
  }

  /** What it holds if it is gzipped, and otherwise itself. */
  public Input unpacked() throws IOException {
    byte[] head = head();
    return (head.length > 1 && head[0] == 0x1F && head[1] == (byte) 0x8B) ? gunzipped() : this;
  }

  private Input gunzipped() {
    Opener unpacking =
        () -> {
          MeteredStream packed = new MeteredStream(open(), total -> {});
          try {
            return new MeteredStream(
                new GZIPInputStream(packed, BUFFER_BYTES),
                total -> FileLimits.checkUnpacked(packed.total(), total));
          } catch (IOException e) {
            packed.close();
            throw e;
          }
        };
    return new Input(name.replaceFirst("(?i)\\.gz$", ""), null, unpacking, beside);
  }

  /** In lower case, and empty if there is none. */
  public String extension() {
    int dot = name.lastIndexOf('.');
    return dot > name.lastIndexOf('/') ? name.substring(dot + 1).toLowerCase(Locale.ROOT) : "";
  }

  String stem() {
    return extension().isEmpty() ? name : name.substring(0, name.lastIndexOf('.'));
  }

  /** The file of the same name with another extension, in either case; or null. */
  public @Nullable Input withExtension(String extension) {
    Input lower = beside.apply(stem() + "." + extension);
    return lower != null ? lower : beside.apply(stem() + "." + extension.toUpperCase(Locale.ROOT));
  }
}
