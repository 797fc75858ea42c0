package io.scopecast.formats.gis;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableMap;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Decimals;
import io.scopecast.formats.input.Charsets;
import io.scopecast.formats.input.EncodingGuess;
import io.scopecast.formats.input.Input;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.UniqueNames;
import io.scopecast.formats.reading.ValueType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The dBASE table of a Shapefile, a record at a time. */
final class DbfFile {
  private static final int HEADER_BYTES = 32;
  private static final int FIELD_BYTES = 32;
  private static final int NAME_BYTES = 11;
  private static final int LANGUAGE_OFFSET = 29;
  private static final int MAX_CPG_BYTES = 64;

  /** This much of the text is enough to tell its encoding. */
  private static final int SAMPLE_BYTES = 1 << 20;

  /**
   * The language drivers that say something. Programs write those of Western Europe whatever the
   * text is in.
   */
  private static final Map<Integer, String> CODE_PAGES =
      ImmutableMap.<Integer, String>builder()
          .put(0x13, "932")
          .put(0x7B, "932")
          .put(0x4D, "936")
          .put(0x7A, "936")
          .put(0x4E, "949")
          .put(0x79, "949")
          .put(0x4F, "950")
          .put(0x78, "950")
          .put(0x50, "874")
          .put(0x7C, "874")
          .put(0x64, "852")
          .put(0x26, "866")
          .put(0x65, "866")
          .put(0x7D, "1255")
          .put(0x7E, "1256")
          .put(0xC8, "1250")
          .put(0xC9, "1251")
          .put(0xCA, "1254")
          .put(0xCB, "1253")
          .put(0xCC, "1257")
          .buildOrThrow();

  private record Field(int nameAt, char type, int offset, int length, int decimals) {}

  private final InputStream records;
  private final byte[] header;
  private final int recordBytes;
  private final List<Field> fields = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final Charset charset;
  private long left;

  DbfFile(Input input, Reading reading) throws IOException {
    this.records = reading.closedAtEnd(input.open());
    ByteBuffer start = ByteBuffer.wrap(read(records, HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    this.left = Integer.toUnsignedLong(start.getInt(4));
    this.header = read(records, Math.max(0, Short.toUnsignedInt(start.getShort(8)) - HEADER_BYTES));
    this.recordBytes = Short.toUnsignedInt(start.getShort(10));
    // Each record starts with a mark that says whether it is deleted.
    int offset = 1;
    for (int at = 0; at + FIELD_BYTES <= header.length && header[at] != '\r'; at += FIELD_BYTES) {
      fields.add(
          new Field(
              at,
              (char) header[at + NAME_BYTES],
              offset,
              Byte.toUnsignedInt(header[at + 16]),
              header[at + 17]));
      offset += Byte.toUnsignedInt(header[at + 16]);
    }
    if (offset > recordBytes) {
      throw new IOException("its .dbf is damaged: the fields are longer than a record");
    }
    this.charset =
        charsetOf(input, CODE_PAGES.get(Byte.toUnsignedInt(start.get(LANGUAGE_OFFSET))), reading);
    reading.choseFirst("encoding " + charset.name());
    UniqueNames unique = new UniqueNames();
    for (Field field : fields) {
      names.add(unique.claim(text(header, field.nameAt(), NAME_BYTES)));
      if ("CNFLDI".indexOf(field.type()) < 0) {
        reading.warn(
            "left out the column '"
                + Messages.abbreviated(names.get(names.size() - 1))
                + "', which holds memos or binary data");
      }
    }
  }

  List<String> names() {
    return names;
  }

  boolean hasMore() {
    return left > 0;
  }

  /** Null for a record that is marked as deleted. */
  @Nullable Map<String, Value> next() throws IOException {
    if (left-- <= 0) {
      throw new IOException(
          "its .dbf has fewer records than it has shapes, so they do not belong together");
    }
    byte[] record = read(records, recordBytes);
    Map<String, Value> properties = new LinkedHashMap<>();
    for (int i = 0; i < fields.size(); i++) {
      Value value = valueOf(fields.get(i), record);
      if (value != null) {
        properties.put(names.get(i), value);
      }
    }
    return record[0] == '*' ? null : properties;
  }

  private @Nullable Value valueOf(Field field, byte[] record) throws IOException {
    if (field.type() == 'I') {
      return field.length() == Integer.BYTES
          ? Value.of(ByteBuffer.wrap(record).order(ByteOrder.LITTLE_ENDIAN).getInt(field.offset()))
          : null;
    }
    String text =
        "CNFLD".indexOf(field.type()) < 0 ? "" : text(record, field.offset(), field.length());
    if (text.isEmpty()) {
      return null;
    }
    return switch (field.type()) {
      case 'N', 'F' -> number(text, field.decimals());
      case 'L' -> text.matches("[TtYyFfNn]") ? Value.of(text.matches("[TtYy]")) : null;
      case 'D' ->
          text.matches("0+")
              ? null
              : Value.of(text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3"));
      default -> Value.of(text);
    };
  }

  /** A number that is missing, or too wide for its field, is written as stars. */
  private static @Nullable Value number(String text, int decimals) {
    if (decimals == 0 && ValueType.WHOLE.spells(text)) {
      return ValueType.WHOLE.parse(text);
    }
    double number = Decimals.parse(text.replace(',', '.'));
    return Double.isFinite(number) ? Value.of(number) : null;
  }

  /** A field is cut at its width, perhaps within a character, which is then dropped. */
  private String text(byte[] bytes, int offset, int length) throws IOException {
    int end = offset;
    while (end < offset + length && bytes[end] != 0) {
      end++;
    }
    while (end > offset && bytes[end - 1] == ' ') {
      end--;
    }
    CharBuffer chars = CharBuffer.allocate(2 * (end - offset));
    CoderResult result =
        charset.newDecoder().decode(ByteBuffer.wrap(bytes, offset, end - offset), chars, false);
    if (result.isError()) {
      result.throwException();
    }
    return chars.flip().toString().strip();
  }

  private Charset charsetOf(Input input, @Nullable String driver, Reading reading)
      throws IOException {
    if (reading.options().encoding() != null) {
      return reading.options().encoding();
    }
    Input cpg = input.withExtension("cpg");
    try (InputStream bytes = cpg == null ? InputStream.nullInputStream() : cpg.open()) {
      String stated =
          new String(bytes.readNBytes(MAX_CPG_BYTES), UTF_8).replace("\uFEFF", "").strip();
      if (!stated.isEmpty() && !stated.matches("(?i)system|ansi|oem")) {
        return Charsets.named(stated);
      }
    }
    return driver != null
        ? Charsets.named(driver)
        : EncodingGuess.of(new ByteArrayInputStream(foreignText(input)));
  }

  /** The names and the fields that are not all ASCII, a line each. */
  private byte[] foreignText(Input input) throws IOException {
    ByteArrayOutputStream sample = new ByteArrayOutputStream();
    fields.forEach(field -> addIfForeign(sample, header, field.nameAt(), NAME_BYTES));
    try (InputStream bytes = input.open()) {
      read(bytes, HEADER_BYTES + header.length);
      for (long i = 0; i < left && sample.size() < SAMPLE_BYTES; i++) {
        byte[] record = read(bytes, recordBytes);
        fields.stream()
            .filter(field -> field.type() == 'C')
            .forEach(field -> addIfForeign(sample, record, field.offset(), field.length()));
      }
    }
    return sample.toByteArray();
  }

  private static void addIfForeign(
      ByteArrayOutputStream sample, byte[] bytes, int offset, int length) {
    int end = offset;
    boolean isForeign = false;
    for (; end < offset + length && bytes[end] != 0; end++) {
      isForeign |= bytes[end] < 0;
    }
    if (isForeign) {
      sample.write(' ');
      // A value that fills its field may end within a character.
      ByteBuffer value = ByteBuffer.wrap(bytes, offset, end - offset);
      boolean isUtf8 =
          !UTF_8.newDecoder().decode(value, CharBuffer.allocate(length), false).isError();
      boolean isCut =
          isUtf8
              && end == offset + length
              && IntStream.range(offset, value.position()).anyMatch(i -> bytes[i] < 0);
      sample.write(bytes, offset, (isCut ? value.position() : end) - offset);
      sample.write('\n');
    }
  }

  private static byte[] read(InputStream bytes, int length) throws IOException {
    byte[] read = bytes.readNBytes(length);
    if (read.length < length) {
      throw new IOException("its .dbf ends too soon, so it was probably cut short; fetch it again");
    }
    return read;
  }
}
