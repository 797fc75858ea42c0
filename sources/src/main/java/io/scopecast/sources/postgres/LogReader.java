package io.scopecast.sources.postgres;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.formats.reading.Reading;
import io.scopecast.sources.HeldLayer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.replication.LogSequenceNumber;
import org.postgresql.replication.PGReplicationStream;

/**
 * Applies a table's transactions to the layer, each whole and several to a commit. The slot is told
 * of a position only after the server has stored it, so the log always reaches back to the layer.
 */
final class LogReader {
  /** Throws {@link Reload} if the table has changed in a way that the log does not show. */
  interface Watchdog {
    void check() throws SQLException;
  }

  /**
   * Under a steady flow of changes, commits are this far apart. After a quiet spell the first goes
   * at once.
   */
  private static final long COMMIT_GAP_NANOS = Duration.ofMillis(100).toNanos();

  private static final long CONFIRM_GAP_NANOS = Duration.ofSeconds(1).toNanos();
  private static final long IDLE_MILLIS = 5;
  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(2);

  private final Slot slot;
  private final HeldLayer layer;
  private final String layerName;
  private final RowMapper mapper;
  private final PendingRows pending;
  private final PgOutput output;
  private final Watchdog watchdog;
  private LogPosition position;
  private long writtenAt = System.nanoTime() - COMMIT_GAP_NANOS;
  private long confirmedAt = System.nanoTime() - CONFIRM_GAP_NANOS;
  private long heardAt = System.nanoTime();

  // The log ended at this offset at this time. Once the layer has reached it, it is no older than
  // that.
  private long markOffset;
  private long markedAt;
  private @Nullable Long currentAt;

  LogReader(
      Slot slot,
      HeldLayer layer,
      String layerName,
      TableLayout table,
      RowMapper mapper,
      LogPosition start,
      Watchdog watchdog) {
    this.slot = slot;
    this.layer = layer;
    this.layerName = layerName;
    this.mapper = mapper;
    this.pending = new PendingRows(mapper);
    this.output = new PgOutput(table, mapper.columns(), pending);
    this.position = start;
    this.watchdog = watchdog;
  }

  void run(Sql replication) throws SQLException, IOException, InterruptedException {
    PGReplicationStream stream =
        replication
            .connection()
            .unwrap(PGConnection.class)
            .getReplicationAPI()
            .replicationStream()
            .logical()
            .withSlotName(slot.name())
            .withSlotOption("proto_version", 1)
            .withSlotOption("publication_names", Sql.quoted(slot.name()))
            .withStartPosition(LogSequenceNumber.valueOf(position.offset()))
            .withAutomaticFlush(false)
            .withStatusInterval(5, TimeUnit.SECONDS)
            .start();
    mark();
    while (true) {
      LogSequenceNumber before = stream.getLastReceiveLSN();
      ByteBuffer message = stream.readPending();
      if (message != null) {
        output.read(message);
      }
      long now = System.nanoTime();
      heardAt = (message != null || !before.equals(stream.getLastReceiveLSN())) ? now : heardAt;
      if (!output.isInTransaction()) {
        settle(stream, now, message == null);
      }
      if (now - confirmedAt >= CONFIRM_GAP_NANOS) {
        confirm(stream);
      }
      if (message == null) {
        Thread.sleep(IDLE_MILLIS);
      }
    }
  }

  private void settle(PGReplicationStream stream, long now, boolean isIdle) throws SQLException {
    if (!pending.isEmpty() && (now - writtenAt >= COMMIT_GAP_NANOS || pending.isLarge())) {
      write();
    }
    if (pending.isEmpty()) {
      // The server's keep-alives say how far it has read, which moves an idle slot past other
      // tables' changes.
      position =
          position
              .atLeast(output.committed())
              .atLeast(isIdle ? stream.getLastReceiveLSN().asLong() : 0);
      currentAt = position.offset() >= markOffset ? Long.valueOf(markedAt) : currentAt;
    }
  }

  private void write() throws SQLException {
    // The same transaction may have truncated a partition or rewritten a column.
    watchdog.check();
    position = position.atLeast(output.committed());
    try (Reading reading = mapper.newReading()) {
      Edit edit = pending.take(layerName, reading);
      layer.report(reading);
      layer.write(edit, position.toString());
    } catch (ScopecastException e) {
      if (e.code() == ScopecastException.Code.NOT_FOUND
          || e.code() == ScopecastException.Code.INVALID_ARGUMENT) {
        throw new Reload("a change could not be applied (" + e.getMessage() + ")");
      }
      throw e;
    }
    writtenAt = System.nanoTime();
  }

  private void confirm(PGReplicationStream stream) throws SQLException, IOException {
    watchdog.check();
    if (currentAt != null) {
      layer.confirm(position.toString(), currentAt);
    } else {
      layer.tell();
    }
    LogPosition stored = requireNonNull(LogPosition.parse(layer.checkpoint(), position.setting()));
    stream.setFlushedLSN(LogSequenceNumber.valueOf(stored.offset()));
    stream.setAppliedLSN(LogSequenceNumber.valueOf(stored.offset()));
    if (position.offset() >= markOffset) {
      mark();
    } else if (System.nanoTime() - heardAt > LONGEST_SILENCE.toNanos()) {
      throw new IOException(
          slot.address()
              + " has sent nothing of its log for "
              + LONGEST_SILENCE.toMinutes()
              + " minutes");
    }
    stream.forceUpdateStatus();
    confirmedAt = System.nanoTime();
  }

  private void mark() throws SQLException {
    markedAt = System.nanoTime();
    heardAt = markedAt;
    markOffset =
        LogSequenceNumber.valueOf(slot.sql().text("SELECT pg_current_wal_flush_lsn()")).asLong();
  }
}
