package io.scopecast.formats.reading;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/** Rows in a temporary file. All are added before any is read. */
final class RowFile implements Iterable<Row> {
  private static final int BUFFER_BYTES = 1 << 16;

  private enum Tag {
    POINT,
    LINE,
    AREA,
    TEXT,
    JSON,
    WHOLE,
    REAL,
    FLAG;

    static final List<Tag> ALL = List.of(values());
  }

  private final Reading reading;
  private final Path path;
  private final CodedOutputStream out;

  /** Most rows have the names of the row before, and only say so. */
  private List<String> lastNames = List.of();

  private int size;

  private RowFile(Reading reading) throws IOException {
    this.reading = reading;
    this.path = reading.temporaryFile();
    this.out =
        CodedOutputStream.newInstance(
            reading.closedAtEnd(Files.newOutputStream(path)), BUFFER_BYTES);
  }

  static RowFile create(Reading reading) {
    try {
      return new RowFile(reading);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  void add(Row row) {
    try {
      out.writeUInt64NoTag(row.line());
      out.writeStringNoTag(row.id());
      write(row.shape());
      Feature feature = row.feature();
      List<String> names = PropertyMap.namesOf(feature);
      out.writeSInt32NoTag(names.equals(lastNames) ? -1 : names.size());
      for (String name : names.equals(lastNames) ? List.<String>of() : names) {
        out.writeStringNoTag(name);
      }
      lastNames = names;
      for (String name : names) {
        write(requireNonNull(feature.properties().get(name)), feature.isJson(name));
      }
      size++;
    } catch (IOException e) {
      throw failure(e);
    }
  }

  @Override
  public Iterator<Row> iterator() {
    try {
      out.flush();
      return new Cursor(
          CodedInputStream.newInstance(
              reading.closedAtEnd(Files.newInputStream(path)), BUFFER_BYTES));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void write(Shape shape) throws IOException {
    if (shape instanceof Position point) {
      write(Tag.POINT);
      out.writeDoubleNoTag(point.x());
      out.writeDoubleNoTag(point.y());
      return;
    }
    List<List<List<Position>>> parts =
        shape instanceof Line line ? List.of(line.paths()) : ((Area) shape).polygons();
    write(shape instanceof Line ? Tag.LINE : Tag.AREA);
    out.writeUInt32NoTag(parts.size());
    for (List<List<Position>> paths : parts) {
      out.writeUInt32NoTag(paths.size());
      for (List<Position> points : paths) {
        out.writeUInt32NoTag(points.size());
        for (Position point : points) {
          out.writeDoubleNoTag(point.x());
          out.writeDoubleNoTag(point.y());
        }
      }
    }
  }

  private void write(Value value, boolean isJson) throws IOException {
    if (value instanceof Value.Whole whole) {
      write(Tag.WHOLE);
      out.writeSInt64NoTag(whole.value());
    } else if (value instanceof Value.Real real) {
      write(Tag.REAL);
      out.writeDoubleNoTag(real.value());
    } else if (value instanceof Value.Flag flag) {
      write(Tag.FLAG);
      out.writeBoolNoTag(flag.value());
    } else {
      write(isJson ? Tag.JSON : Tag.TEXT);
      out.writeStringNoTag(value.toString());
    }
  }

  @SuppressWarnings("EnumOrdinal") // The file does not outlive the process.
  private void write(Tag tag) throws IOException {
    out.writeUInt32NoTag(tag.ordinal());
  }

  private static UncheckedIOException failure(IOException cause) {
    return Messages.refusal(
        "its rows could not be kept in a temporary file ("
            + cause.getMessage()
            + "); name another folder with JAVA_OPTS=-Djava.io.tmpdir=FOLDER");
  }

  /** Reads one thing. */
  private interface Item<T> {
    T read() throws IOException;
  }

  private final class Cursor implements Iterator<Row> {
    private final CodedInputStream in;
    private List<String> names = List.of();
    private int left = size;

    Cursor(CodedInputStream in) {
      this.in = in;
    }

    @Override
    public boolean hasNext() {
      return left > 0;
    }

    @Override
    public Row next() {
      if (left-- <= 0) {
        throw new NoSuchElementException();
      }
      try {
        in.resetSizeCounter();
        return new Row(in.readUInt64(), in.readString(), shape(), properties());
      } catch (IOException e) {
        throw failure(e);
      }
    }

    private Shape shape() throws IOException {
      Tag tag = Tag.ALL.get(in.readUInt32());
      if (tag == Tag.POINT) {
        return point();
      }
      List<List<List<Position>>> parts =
          list(
              in.readUInt32(),
              () -> list(in.readUInt32(), () -> list(in.readUInt32(), this::point)));
      return tag == Tag.LINE ? new Line(parts.get(0)) : Area.of(parts);
    }

    private Position point() throws IOException {
      return new Position(in.readDouble(), in.readDouble());
    }

    private PropertyMap properties() throws IOException {
      int count = in.readSInt32();
      names = count < 0 ? names : list(count, in::readString);
      List<Value> values = new ArrayList<>(names.size());
      BitSet json = new BitSet(0);
      for (int i = 0; i < names.size(); i++) {
        Tag tag = Tag.ALL.get(in.readUInt32());
        json.set(i, tag == Tag.JSON);
        values.add(
            switch (tag) {
              case WHOLE -> Value.of(in.readSInt64());
              case REAL -> Value.of(in.readDouble());
              case FLAG -> Value.of(in.readBool());
              default -> Value.of(in.readString());
            });
      }
      return PropertyMap.of(names, values, json);
    }

    private <T> List<T> list(int count, Item<T> item) throws IOException {
      List<T> items = new ArrayList<>(count);
      for (int i = 0; i < count; i++) {
        items.add(item.read());
      }
      return items;
    }
  }
}
