package io.scopecast.sources.postgres;

import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.postgresql.PGConnection;
import org.postgresql.replication.LogSequenceNumber;
import org.postgresql.replication.ReplicationSlotInfo;

/**
 * The replication slot and the publication, which have one name. They are all that following makes
 * in a database.
 */
record Slot(Address address, Sql sql, String name) {
  private static final String POLL = "; or poll the table with --every";

  /** Making a slot waits for the transactions that are under way. */
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  /**
   * A connection that can replicate. Otherwise it throws, and names each setting that is missing.
   */
  Sql connect() throws SQLException {
    List<String> missing = new ArrayList<>();
    String level = sql.text("SHOW wal_level");
    if (!level.equals("logical")) {
      missing.add(
          "wal_level is '"
              + level
              + "', and must be 'logical' (ALTER SYSTEM SET wal_level = logical, and restart the"
              + " server)");
    }
    try {
      Sql replication = new Sql(address.connectToReplicate(PATIENCE));
      if (missing.isEmpty()) {
        return replication;
      }
      replication.close();
    } catch (SQLException e) {
      switch ("" + e.getSQLState()) {
        case "42501" ->
            missing.add(
                "the user lacks the right to replicate (ALTER ROLE "
                    + Sql.quoted(address.user())
                    + " REPLICATION)");
        case "53300" -> missing.add("max_wal_senders is too low");
        default -> throw e;
      }
    }
    throw new IllegalArgumentException(
        address + " cannot be replicated: " + String.join(", and ", missing) + POLL);
  }

  /** What tells this publication of the table from any other; or empty if there is none. */
  String publicationOf(TableLayout table) throws SQLException {
    return sql.text(
        """
        SELECT p.oid || ':' || p.xmin || ':' || coalesce((SELECT oid FROM pg_publication_rel WHERE prpubid = p.oid AND prrelid = ?::oid), 0)
        FROM pg_publication p JOIN pg_publication_tables t USING (pubname)
        WHERE pubname = ? AND format('%I.%I', t.schemaname, t.tablename) = ? AND pubinsert AND pubupdate AND pubdelete AND pubtruncate
          AND NOT EXISTS (SELECT FROM pg_publication_rel r WHERE prpubid = p.oid AND coalesce(to_jsonb(r) ->> 'prqual', to_jsonb(r) ->> 'prattrs') IS NOT NULL)
        """,
        table.oid(), name, table.name());
  }

  /**
   * Makes the publication anew. One that is there may be of a table that was dropped or renamed.
   */
  void publish(TableLayout table, Consumer<String> onNote) throws SQLException {
    String create =
        "CREATE PUBLICATION "
            + Sql.quoted(name)
            + " FOR TABLE "
            + table.name()
            + " WITH (publish_via_partition_root = true)";

    try {
      sql.execute("DROP PUBLICATION IF EXISTS " + Sql.quoted(name) + "; " + create);
    } catch (SQLException e) {

      if ("42501".equals(e.getSQLState())) {
        throw new IllegalArgumentException(
            SqlFailures.reasonOf(e) + ". Have the table's owner run: " + create + POLL, e);
      }
      throw e;
    }
    onNote.accept("Created the publication " + name + " for " + table.name() + ".");
  }

  /** Whether the slot still has everything after a place in the log. */
  boolean reaches(long position) throws SQLException {
    return !sql.text(
            """
            SELECT 'yes' FROM pg_replication_slots WHERE slot_name = ? AND database = current_database() AND wal_status <> 'lost'
              AND ?::pg_lsn BETWEEN confirmed_flush_lsn AND pg_current_wal_insert_lsn()
            """,
            name,
            LogSequenceNumber.valueOf(position).asString())
        .isEmpty();
  }

  /** Makes the slot anew. Its snapshot lasts until the connection is next used. */
  ReplicationSlotInfo renew(Sql replication, Consumer<String> onNote) throws SQLException {
    boolean isNew = !dropSlot();
    try {
      ReplicationSlotInfo slot =
          replication
              .connection()
              .unwrap(PGConnection.class)
              .getReplicationAPI()
              .createReplicationSlot()
              .logical()
              .withSlotName(name)
              .withOutputPlugin("pgoutput")
              .make();
      onNote.accept(
          isNew
              ? "Created the replication slot "
                  + name
                  + ". While no follower runs, it makes the database keep its log; --remove drops"
                  + " it."
              : "Dropped the replication slot " + name + ", and created it anew.");
      return slot;
    } catch (SQLException e) {
      if ("53400".equals(e.getSQLState())) {
        throw new IllegalArgumentException(
            address + " cannot be replicated: max_replication_slots is too low" + POLL, e);
      }
      throw e;
    }
  }

  void remove(Consumer<String> onNote) throws SQLException {
    onNote.accept(
        (dropSlot() ? "Dropped the replication slot " : "There is no replication slot ")
            + name
            + ".");
    if (!sql.text("SELECT 'yes' FROM pg_publication WHERE pubname = ?", name).isEmpty()) {
      sql.execute("DROP PUBLICATION " + Sql.quoted(name));
      onNote.accept("Dropped the publication " + name + ".");
    }
  }

  /**
   * Whether a connection is reading the slot. One that has just been closed may be for a moment.
   */
  boolean isBusy() throws SQLException {
    return !sql.text("SELECT 'yes' FROM pg_replication_slots WHERE slot_name = ? AND active", name)
        .isEmpty();
  }

  boolean exists() throws SQLException {
    return !sql.text("SELECT 'yes' FROM pg_replication_slots WHERE slot_name = ?", name).isEmpty();
  }

  /** Ends the connection that is reading the slot, if it is of the same user. */
  void evictReader() throws SQLException {
    sql.text(
        "SELECT pg_terminate_backend(pid) FROM pg_replication_slots JOIN pg_stat_activity ON pid ="
            + " active_pid WHERE slot_name = ? AND usename = session_user",
        name);
  }

  private boolean dropSlot() throws SQLException {
    return !sql.text(
            "SELECT 'yes', pg_drop_replication_slot(slot_name) FROM pg_replication_slots WHERE"
                + " slot_name = ? AND database = current_database()",
            name)
        .isEmpty();
  }
}
