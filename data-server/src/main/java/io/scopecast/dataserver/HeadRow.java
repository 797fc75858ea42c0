package io.scopecast.dataserver;

import io.scopecast.core.Version;
import io.scopecast.engine.log.Lineage;
import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one row that every commit updates, and whose lock therefore puts commits in order. Sequence
 * values would not do, since they can commit out of order.
 *
 * @param isCurrent whether the epoch began in this incarnation of the database
 */
record HeadRow(Version version, long floor, int cellLevel, boolean isCurrent) {
  private static final SecureRandom EPOCHS = new SecureRandom();

  static HeadRow read(Transaction transaction, Database database) throws SQLException {
    return transaction
        .query(
            "SELECT epoch, revision, log_floor, cell_level, incarnation = "
                + database.incarnation()
                + " FROM head",
            row -> new HeadRow(readVersion(row), row.getLong(3), row.getInt(4), row.getBoolean(5)))
        .get(0);
  }

  /** Waits for the row's lock, and reads it. */
  static HeadRow lock(Transaction transaction, Database database) throws SQLException {
    transaction.update("UPDATE head SET id = 1");
    return read(transaction, database);
  }

  /** Whether the data may have been restored since the epoch began. */
  boolean needsNewEpoch(@Nullable Version held) {
    return !isCurrent
        || (held != null
            && held.epoch() == version.epoch()
            && held.revision() > version.revision());
  }

  Lineage lineage(Transaction transaction) throws SQLException {
    return new Lineage(
        version.epoch(),
        transaction.query(
            "SELECT epoch, revision FROM ancestors ORDER BY age", HeadRow::readVersion));
  }

  /** The caller holds the row's lock. */
  void beginEpoch(Transaction transaction, Database database, int newCellLevel)
      throws SQLException {
    // With cells of another size, a revision gives other cell values, so no cache carries over.
    Lineage lineage =
        newCellLevel == cellLevel
            ? lineage(transaction).succeededBy(EPOCHS.nextLong(), version.revision())
            : new Lineage(EPOCHS.nextLong(), List.of());
    transaction.update(
        "UPDATE head SET epoch = ?, cell_level = ?, incarnation = " + database.incarnation(),
        lineage.epoch(),
        newCellLevel);
    transaction.update("DELETE FROM ancestors");
    transaction.updateEach(
        "INSERT INTO ancestors VALUES (?, ?, ?)",
        lineage.ancestors(),
        end -> List.of(lineage.ancestors().indexOf(end), end.epoch(), end.revision()));
  }

  private static Version readVersion(ResultSet row) throws SQLException {
    return new Version(row.getLong(1), row.getLong(2));
  }
}
