package io.scopecast.formats.table;

import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Rows;
import java.io.IOException;

/** A part that is rows of text under a header. */
public interface TablePart extends Part {
  /** The table, which stays open until the reading ends. */
  Table open(Reading reading) throws IOException;

  @Override
  default void read(Reading reading, boolean journeys, Rows rows) throws IOException {
    TableRows.read(open(reading), rows);
  }
}
