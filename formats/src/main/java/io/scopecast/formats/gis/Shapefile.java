package io.scopecast.formats.gis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.scopecast.core.feature.Value;
import io.scopecast.formats.crs.CoordinateSystem;
import io.scopecast.formats.input.Input;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.shape.Placement;
import io.scopecast.formats.table.IdColumn;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The shapes of a .shp file, with the properties of its .dbf and the coordinate system of its .prj,
 * after the "ESRI Shapefile Technical Description".
 */
public record Shapefile(Input shapes) implements Part {
  private static final int HEADER_BYTES = 100;
  private static final int LENGTH_OFFSET = 24;
  private static final int MAX_PRJ_BYTES = 1 << 16;

  @Override
  public String name() {
    return "";
  }

  @Override
  public void read(Reading reading, boolean journeys, Rows rows) throws IOException {
    reading.countIn("record");
    Input dbf = shapes.withExtension("dbf");
    if (dbf == null) {
      reading.warn("there is no .dbf file beside it, so its features have no properties");
    }
    DbfFile table = dbf == null ? null : new DbfFile(dbf, reading);
    Placement placement = new Placement(reading, system(reading));
    String idName = table == null ? null : IdColumn.among(table.names(), reading);
    try (DataInputStream bytes = new DataInputStream(shapes.open(reading))) {
      // Lengths count pairs of bytes.
      long left =
          2
                  * Integer.toUnsignedLong(
                      ByteBuffer.wrap(read(bytes, HEADER_BYTES)).getInt(LENGTH_OFFSET))
              - HEADER_BYTES;
      long number = 0;
      while (left > 0) {
        long line = ++number;
        bytes.readInt();
        long length = 2 * Integer.toUnsignedLong(bytes.readInt());
        left -= 2 * Integer.BYTES + length;
        if (left < 0) {
          throw new IOException("it is damaged: record " + line + " runs past its end");
        }
        ByteBuffer record = ByteBuffer.wrap(read(bytes, length)).order(ByteOrder.LITTLE_ENDIAN);
        Map<String, Value> properties = table == null ? new LinkedHashMap<>() : table.next();
        if (properties != null) {
          String id = IdColumn.take(properties, idName);
          reading.row(
              line,
              () ->
                  rows.add(
                      new Row(line, id, placement.place(ShapeRecord.shapeOf(record)), properties)));
        }
      }
      if (table != null && table.hasMore()) {
        throw new IOException(
            "its .dbf has more records than its "
                + number
                + " shapes, so they do not belong together");
      }
    }
  }

  private @Nullable CoordinateSystem system(Reading reading) throws IOException {
    Input prj = shapes.withExtension("prj");
    if (reading.options().crs() != null) {
      return null;
    }
    String text = "";
    if (prj != null) {
      try (InputStream bytes = prj.open()) {
        text = new String(bytes.readNBytes(MAX_PRJ_BYTES), UTF_8).replace("\uFEFF", "").strip();
      }
    }
    if (text.isEmpty()) {
      reading.chose("no .prj, so coordinates taken as degrees");
      return null;
    }
    return CoordinateSystem.ofWkt(text);
  }

  private static byte[] read(DataInputStream bytes, long length) throws IOException {
    if (length > FileLimits.maxRecordSize()) {
      throw FileLimits.recordTooLarge();
    }
    byte[] read = bytes.readNBytes((int) length);
    if (read.length < length) {
      throw new EOFException();
    }
    return read;
  }
}
