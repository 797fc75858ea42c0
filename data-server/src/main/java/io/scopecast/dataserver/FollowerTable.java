package io.scopecast.dataserver;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Following;
import io.scopecast.core.internal.FeatureRules;
import io.scopecast.core.internal.Limits;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.core.internal.follow.Claim;
import io.scopecast.core.internal.follow.ClaimReply;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Who follows which layer, within one transaction. A lease only decides when another follower may
 * take over. What keeps two from both writing is that each commit checks the row under its lock.
 */
record FollowerTable(Transaction transaction, Database database) {
  private record Row(
      String layer,
      String followerId,
      String source,
      String checkpoint,
      long leaseEnd,
      @Nullable Long currentAt) {}

  /** {@code waited} is how long the claim has been on its way within this server. */
  ClaimReply hold(Claim claim, Duration waited) throws SQLException {
    Checkpoint step = claim.checkpoint();
    transaction.update(
        "INSERT INTO followers VALUES (?, '', '', '', 0, 0, NULL) ON CONFLICT (layer) DO NOTHING",
        claim.layer());
    Row row = lock(claim.layer());
    long now = database.nowMillis(transaction);
    if (row == null || (!row.followerId().equals(step.followerId()) && row.leaseEnd() > now)) {
      return new ClaimReply(false, row == null ? claim.source() : row.source(), "");
    }
    if (claim.forget()) {
      forget(claim.layer());
      return new ClaimReply(true, claim.source(), "");
    }
    if (!row.source().equals(claim.source())) {
      FeatureRules.checkCount(
          "followed layers",
          transaction.query("SELECT count(*) FROM followers", count -> count.getLong(1)).get(0),
          Limits.MAX_LAYERS);
      transaction.update(
          "UPDATE followers SET source = ?, checkpoint = '', current_at = NULL WHERE layer = ?",
          claim.source(),
          claim.layer());
    }
    String stored = row.source().equals(claim.source()) ? row.checkpoint() : "";
    String next = stored.equals(step.from()) ? step.to() : stored;
    transaction.update(
        "UPDATE followers SET follower_id = ?, checkpoint = ?, lease_millis = ?, renewed_at = ?"
            + " WHERE layer = ?",
        step.followerId(),
        next,
        claim.lease().toMillis(),
        now,
        claim.layer());
    if (claim.age() != null && stored.equals(step.from())) {
      transaction.update(
          "UPDATE followers SET current_at = ? WHERE layer = ?",
          Math.max(0, now - claim.age().toMillis() - waited.toMillis()),
          claim.layer());
    }
    return new ClaimReply(true, claim.source(), next);
  }

  /** As {@code Store.Turn.admit}. */
  void admit(String layer, @Nullable Checkpoint step) throws SQLException {
    Row row = lock(layer);
    if (step != null) {
      if (row == null
          || !row.followerId().equals(step.followerId())
          || !row.checkpoint().equals(step.from())) {
        throw new ScopecastException(
            ScopecastException.Code.ABORTED,
            "layer '" + layer + "' is no longer where this follower left it");
      }
    } else if (row != null && row.leaseEnd() > database.nowMillis(transaction)) {
      throw new ScopecastException(
          ScopecastException.Code.FAILED_PRECONDITION,
          "layer '"
              + layer
              + "' follows "
              + row.source()
              + "; change it there, or stop the follower first");
    } else if (row != null) {
      // After this write the layer is no copy of its source, so a follower has to load it again.
      forget(layer);
    }
  }

  /** It renews the lease too, since the follower's own claims had to wait for this write. */
  void advance(String layer, Checkpoint step) throws SQLException {
    transaction.update(
        "UPDATE followers SET checkpoint = ?, renewed_at = ? WHERE layer = ?",
        step.to(),
        database.nowMillis(transaction),
        layer);
  }

  Map<String, Following> all() throws SQLException {
    List<Row> rows = rows("");
    long now = rows.isEmpty() ? 0 : database.nowMillis(transaction);
    return rows.stream()
        .collect(
            Collectors.toMap(
                Row::layer,
                row ->
                    new Following(
                        row.source(),
                        row.currentAt() == null
                            ? null
                            : Duration.ofMillis(Math.max(0, now - row.currentAt())),
                        row.leaseEnd() > now)));
  }

  private @Nullable Row lock(String layer) throws SQLException {
    return transaction.update(
                "UPDATE followers SET lease_millis = lease_millis WHERE layer = ?", layer)
            == 0
        ? null
        : rows(" WHERE layer = ?", layer).get(0);
  }

  private void forget(String layer) throws SQLException {
    transaction.update("DELETE FROM followers WHERE layer = ?", layer);
  }

  private List<Row> rows(String condition, Object... values) throws SQLException {
    return transaction.query(
        "SELECT layer, follower_id, source, checkpoint, renewed_at + lease_millis, current_at FROM"
            + " followers"
            + condition,
        row ->
            new Row(
                row.getString(1),
                row.getString(2),
                row.getString(3),
                row.getString(4),
                row.getLong(5),
                row.getObject(6) == null ? null : Long.valueOf(row.getLong(6))),
        values);
  }
}
