package io.scopecast.sources.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the messages of PostgreSQL's own output plugin, in version 1 of its "Logical Replication
 * Message Formats".
 */
final class PgOutput {
  private final TableLayout table;
  private final List<String> chosen;
  private final PendingRows pending;

  /** For each column of the log's rows, its place in a {@link SourceRow} or -1. */
  private int[] places = {};

  /** The places of the columns that an old row has, if it is only a key. */
  private final BitSet identity = new BitSet();

  private boolean inTransaction;
  private long committed;

  PgOutput(TableLayout table, ColumnChoice columns, PendingRows pending) {
    this.table = table;
    this.chosen = columns.all().stream().map(Column::name).toList();
    this.pending = pending;
  }

  boolean isInTransaction() {
    return inTransaction;
  }

  /** Where the last whole transaction ends in the log. */
  long committed() {
    return committed;
  }

  void read(ByteBuffer message) {
    char type = (char) message.get();
    switch (type) {
      case 'B' -> inTransaction = true;
      case 'C' -> {
        committed = message.getLong(message.position() + Byte.BYTES + Long.BYTES);
        inTransaction = false;
      }
      case 'R', 'I', 'U', 'D' -> {
        // A publication that the user has made may have other tables too.
        if (isOurs(message)) {
          readAboutTable(type, message);
        }
      }
      case 'T' -> {
        int tables = message.getInt();
        message.get();
        if (IntStream.range(0, tables).anyMatch(i -> isOurs(message))) {
          pending.truncate();
        }
      }
      default -> {
        // Origins and the names of types say nothing of rows.
      }
    }
  }

  private void readAboutTable(char type, ByteBuffer message) {
    if (type == 'R') {
      readColumns(message);
      return;
    }
    char mark = (char) message.get();
    SourceRow first = row(message, mark == 'K');
    if (type == 'I') {
      pending.insert(first);
    } else if (type == 'D') {
      pending.delete(first);
    } else if (mark == 'N') {
      pending.update(null, first);
    } else {
      message.get();
      pending.update(first, row(message, false));
    }
  }

  private void readColumns(ByteBuffer message) {
    // The schema, the name, and the kind of replica identity.
    string(message);
    string(message);
    message.get();
    List<String> names = new ArrayList<>();
    identity.clear();
    for (int left = message.getShort(); left > 0; left--) {
      boolean isKey = (message.get() & 1) != 0;
      String name = string(message);
      message.getLong();
      names.add(name);
      if (isKey && chosen.contains(name)) {
        identity.set(chosen.indexOf(name));
      }
    }
    if (!names.containsAll(chosen) || !table.names().containsAll(names)) {
      throw new Reload("its columns have changed");
    }
    places = names.stream().mapToInt(chosen::indexOf).toArray();
  }

  private SourceRow row(ByteBuffer message, boolean isKeyOnly) {
    @Nullable String[] values = new String[chosen.size()];
    BitSet unchanged = new BitSet(0);
    int count = message.getShort();
    for (int i = 0; i < count; i++) {
      char kind = (char) message.get();
      String text = kind == 't' ? string(message, message.getInt()) : null;
      if (places[i] >= 0) {
        values[places[i]] = text;
        unchanged.set(places[i], kind == 'u' || (isKeyOnly && !identity.get(places[i])));
      }
    }
    return new SourceRow(Arrays.asList(values), unchanged);
  }

  private boolean isOurs(ByteBuffer message) {
    return Integer.toUnsignedLong(message.getInt()) == table.oid();
  }

  private static String string(ByteBuffer message) {
    int length = 0;
    while (message.get(message.position() + length) != 0) {
      length++;
    }
    String text = string(message, length);
    message.get();
    return text;
  }

  private static String string(ByteBuffer message, int length) {
    byte[] bytes = new byte[length];
    message.get(bytes);
    return new String(bytes, UTF_8);
  }
}
