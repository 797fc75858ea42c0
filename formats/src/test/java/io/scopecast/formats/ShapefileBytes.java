package io.scopecast.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Writes the parts of small Shapefiles. */
final class ShapefileBytes {
  private ShapefileBytes() {}

  static byte[] point(double x, double y) {
    return little(20).putInt(1).putDouble(x).putDouble(y).array();
  }

  /** Each ring is x and y in turn. */
  static byte[] polygon(double[]... rings) {
    int points = Stream.of(rings).mapToInt(ring -> ring.length / 2).sum();
    ByteBuffer record =
        little(44 + 4 * rings.length + 16 * points)
            .putInt(5)
            .put(new byte[32])
            .putInt(rings.length)
            .putInt(points);
    int start = 0;
    for (double[] ring : rings) {
      record.putInt(start);
      start += ring.length / 2;
    }
    Stream.of(rings).flatMapToDouble(DoubleStream::of).forEach(record::putDouble);
    return record.array();
  }

  static byte[] shp(byte[]... records) {
    int length = 100 + Stream.of(records).mapToInt(record -> 8 + record.length).sum();
    ByteBuffer file = ByteBuffer.allocate(length).putInt(9994).putInt(24, length / 2).position(100);
    for (int i = 0; i < records.length; i++) {
      file.putInt(i + 1).putInt(records[i].length / 2).put(records[i]);
    }
    return file.array();
  }

  /**
   * Fields are as in {@code name:C:20}. A row has bars between its values, and starts with a star
   * if it is deleted.
   */
  static byte[] dbf(String encoding, String fields, String... rows) {
    List<String[]> columns = Stream.of(fields.split(" ")).map(field -> field.split(":")).toList();
    int width = 1 + columns.stream().mapToInt(column -> Integer.parseInt(column[2])).sum();
    int header = 33 + 32 * columns.size();
    ByteBuffer file =
        little(header + width * rows.length)
            .putInt(0x01017C03)
            .putInt(rows.length)
            .putShort((short) header)
            .putShort((short) width)
            .position(32);
    for (String[] column : columns) {
      file.put(Arrays.copyOf(column[0].getBytes(UTF_8), 11))
          .put((byte) column[1].charAt(0))
          .putInt(0)
          .put(Byte.parseByte(column[2]))
          .put(new byte[15]);
    }
    file.put((byte) '\r');
    for (String row : rows) {
      file.put((byte) (row.startsWith("*") ? '*' : ' '));
      String[] values = row.split("\\|", -1);
      for (int i = 0; i < values.length; i++) {
        file.put(
            (values[i] + " ".repeat(100)).getBytes(Charset.forName(encoding)),
            0,
            Integer.parseInt(columns.get(i)[2]));
      }
    }
    return file.array();
  }

  private static ByteBuffer little(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
