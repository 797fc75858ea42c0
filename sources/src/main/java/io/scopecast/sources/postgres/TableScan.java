package io.scopecast.sources.postgres;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.admin.Edit;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.sources.HeldLayer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads a whole table in one state, and makes the layer equal to it. The rows wait on disk, so the
 * database's snapshot is held only briefly.
 */
record TableScan(Address address, TableLayout table, RowMapper mapper) {
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  /** Rows are fetched in blocks of about this share of the heap, judging by those so far. */
  private static final int HEAP_SHARES = 64;

  private static final int FIRST_BLOCK = 16;
  private static final int LARGEST_BLOCK = 2_000;

  /** TRUNCATE hides a table's rows even from a snapshot that is older. */
  private static final String WAS_REWRITTEN =
      """
      SELECT 'yes' FROM pg_class WHERE relfilenode <> pg_relation_filenode(oid)
        AND (oid = ?::oid OR oid IN (SELECT relid FROM pg_partition_tree(?::oid)))
      """;

  /** {@code snapshot} is the name of a replication slot's; or null for the present state. */
  void load(HeldLayer layer, String layerName, @Nullable String snapshot, String checkpoint)
      throws SQLException {
    try (Reading reading = mapper.newReading()) {
      Rows rows = new Rows(reading);
      try (Sql sql = new Sql(address.connect(PATIENCE))) {
        sql.connection().setAutoCommit(false);
        sql.execute(
            snapshot == null
                ? "SET TRANSACTION READ ONLY"
                : "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; SET TRANSACTION"
                    + " SNAPSHOT '"
                    + snapshot.replace("'", "''")
                    + "'; SET LOCAL row_security = off");
        sql.execute("SET LOCAL statement_timeout = 0");
        read(sql, reading, rows);
        if (snapshot != null && !sql.text(WAS_REWRITTEN, table.oid(), table.oid()).isEmpty()) {
          throw new Reload("it was rewritten while it was being read");
        }
      }
      layer.report(reading);
      if (reading.unusable() > 0 && layer.checkpoint().isEmpty()) {
        reading.requireAny(rows.size(), "rows");
      }
      layer.write(new Edit.Import(layerName, mapper.kind(), rows.features()), checkpoint);
    }
  }

  private void read(Sql sql, Reading reading, Rows rows) throws SQLException {
    List<Column> columns = mapper.columns().all();
    try (Statement statement = sql.connection().createStatement()) {
      statement.setEscapeProcessing(false);
      statement.setFetchSize(FIRST_BLOCK);
      try (ResultSet result =
          statement.executeQuery(
              "SELECT "
                  + columns.stream()
                      .map(column -> Sql.quoted(column.name()))
                      .collect(Collectors.joining(", "))
                  + " FROM "
                  + table.name())) {
        for (List<SourceRow> block = nextBlock(result, columns.size());
            !block.isEmpty();
            block = nextBlock(result, columns.size())) {
          mapper.map(
              block,
              reading,
              (row, feature) ->
                  rows.add(
                      new Row(
                          0, feature.id(), requireNonNull(feature.shape()), feature.properties())));
          long largest = block.stream().mapToLong(SourceRow::heapBytes).max().orElseThrow();
          result.setFetchSize(
              (int)
                  Math.max(
                      1,
                      Math.min(
                          Math.min(LARGEST_BLOCK, 4L * block.size()),
                          FileLimits.heap() / HEAP_SHARES / largest)));
        }
      }
    }
  }

  private static List<SourceRow> nextBlock(ResultSet result, int width) throws SQLException {
    List<SourceRow> block = new ArrayList<>();
    while (block.size() < result.getFetchSize() && result.next()) {
      List<@Nullable String> values = new ArrayList<>(width);
      for (int i = 1; i <= width; i++) {
        values.add(result.getString(i));
      }
      block.add(new SourceRow(values, new BitSet(0)));
    }
    return block;
  }
}
