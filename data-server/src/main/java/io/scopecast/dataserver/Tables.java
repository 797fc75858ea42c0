package io.scopecast.dataserver;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterables;
import com.google.protobuf.InvalidProtocolBufferException;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.engine.data.Commit;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.FeatureCodec;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and writes layers, features and the change log, within one transaction. */
record Tables(Transaction transaction) {
  private static final int BLOCK = 5_000;
  private static final int IDS_PER_QUERY = 500;

  /** A row of the layers table. */
  record LayerRow(
      int id,
      String name,
      LayerKind kind,
      @Nullable String distribution,
      long revision,
      long created) {
    LayerInfo info(List<Feature> features) {
      return new LayerInfo(
          id,
          name,
          kind,
          distribution,
          features.size(),
          revision,
          Features.propertiesOf(List.of(), features));
    }
  }

  List<LayerRow> layers() throws SQLException {
    return transaction.query(
        "SELECT id, name, kind, distribution, revision, created FROM layers",
        row ->
            new LayerRow(
                row.getInt(1),
                row.getString(2),
                LayerKind.valueOf(row.getString(3)),
                AdminCodec.decodeOptional(row.getString(4)),
                row.getLong(5),
                row.getLong(6)));
  }

  List<Feature> features(int layerId) throws SQLException {
    return transaction.query(
        "SELECT body FROM features WHERE layer_id = ?", row -> decode(row.getBytes(1)), layerId);
  }

  /** All that was written to a layer after a revision. The delta's size counts its upserts only. */
  Commit.Delta editsAfter(LayerRow layer, long revision) throws SQLException {
    List<Feature> upserts = new ArrayList<>();
    List<String> deletes = new ArrayList<>();
    transaction.query(
        """
        SELECT e.id, f.body
        FROM (SELECT DISTINCT id FROM edits WHERE revision > ? AND layer_id = ?) e
        LEFT JOIN features f ON f.layer_id = ? AND f.id = e.id
        """,
        row ->
            row.getBytes(2) == null
                ? deletes.add(row.getString(1))
                : upserts.add(decode(row.getBytes(2))),
        revision,
        layer.id(),
        layer.id());
    return new Commit.Delta(layer.info(upserts), false, upserts, deletes);
  }

  List<Change> changesAfter(long revision) throws SQLException {
    return transaction.query(
        "SELECT layer_id, revision, tiles FROM changes WHERE revision > ? ORDER BY revision,"
            + " layer_id",
        row -> new Change(row.getInt(1), row.getLong(2), decodeTiles(row.getBytes(3))),
        revision);
  }

  /**
   * As {@code Store.Turn.changedSince}. The list of edits knows of deletions too, but only back to
   * {@code floor}.
   */
  @Nullable String changedSince(long revision, int layerId, Set<String> ids, long floor)
      throws SQLException {
    if (!transaction
        .query("SELECT 1 FROM layers WHERE id = ? AND created > ?", row -> true, layerId, revision)
        .isEmpty()) {
      return ids.stream().findFirst().orElse(null);
    }
    for (List<String> some : Iterables.partition(ids, IDS_PER_QUERY)) {
      String among =
          " AND layer_id = ? AND id IN ("
              + String.join(", ", Collections.nCopies(some.size(), "?"))
              + ")";
      Object[] values = Stream.concat(Stream.of(revision, layerId), some.stream()).toArray();
      Set<String> unchanged =
          new HashSet<>(
              transaction.query(
                  "SELECT id FROM features WHERE revision <= ?" + among,
                  row -> row.getString(1),
                  values));
      if (unchanged.size() < some.size() && revision >= floor) {
        unchanged.addAll(some);
        transaction.query(
            "SELECT DISTINCT id FROM edits WHERE revision > ?" + among,
            row -> unchanged.remove(row.getString(1)),
            values);
      }
      Optional<String> changed = some.stream().filter(id -> !unchanged.contains(id)).findFirst();
      if (changed.isPresent()) {
        return changed.get();
      }
    }
    return null;
  }

  void write(Commit commit, long floor) throws SQLException {
    for (Commit.Delta delta : commit.deltas()) {
      if (delta.dropped()) {
        transaction.update("DELETE FROM features WHERE layer_id = ?", delta.layer().id());
        transaction.update("DELETE FROM layers WHERE id = ?", delta.layer().id());
      } else {
        write(delta, commit.revision());
      }
    }
    transaction.updateEach(
        "INSERT INTO changes VALUES (?, ?, ?)",
        commit.changes(),
        change -> List.of(change.revision(), change.layerId(), encodeTiles(change.cover())));
    transaction.update("DELETE FROM changes WHERE revision <= ?", floor);
    transaction.update("DELETE FROM edits WHERE revision <= ?", floor);
  }

  private void write(Commit.Delta delta, long revision) throws SQLException {
    LayerInfo layer = delta.layer();
    if (transaction.update("UPDATE layers SET revision = ? WHERE id = ?", revision, layer.id())
        == 0) {
      transaction.update(
          "INSERT INTO layers VALUES (?, ?, ?, ?, ?, ?)",
          layer.id(),
          layer.name(),
          layer.kind().name(),
          revision,
          requireNonNullElse(layer.distribution(), ""),
          revision);
    } else {
      transaction.insertAll(
          "INSERT INTO edits VALUES %s",
          Stream.concat(delta.deletes().stream(), delta.upserts().stream().map(Feature::id))
              .sorted()
              .toList(),
          id -> List.of(revision, layer.id(), id));
    }
    transaction.updateEach(
        "DELETE FROM features WHERE layer_id = ? AND id = ?",
        delta.deletes(),
        id -> List.of(layer.id(), id));
    upsert(layer.id(), revision, delta.upserts());
  }

  private void upsert(int layerId, long revision, List<Feature> features) throws SQLException {
    // In the order of the key, each page of the table is written once.
    List<Feature> sorted = features.stream().sorted(Comparator.comparing(Feature::id)).toList();
    CompletableFuture<List<List<?>>> rows =
        CompletableFuture.completedFuture(rows(layerId, revision, sorted, 0));
    for (int from = 0; from < sorted.size(); from += BLOCK) {
      List<List<?>> block = rows.join();
      int next = from + BLOCK;
      if (next < sorted.size()) {
        // Another thread encodes the next block while the database takes this one.
        rows = CompletableFuture.supplyAsync(() -> rows(layerId, revision, sorted, next));
      }
      transaction.insertAll(
          "INSERT INTO features VALUES %s ON CONFLICT (layer_id, id) DO UPDATE SET body ="
              + " excluded.body, revision = excluded.revision",
          block, row -> row);
    }
  }

  private static List<List<?>> rows(int layerId, long revision, List<Feature> features, int from) {
    return features.subList(from, Math.min(features.size(), from + BLOCK)).stream()
        .<List<?>>map(
            feature ->
                List.of(
                    layerId, feature.id(), FeatureCodec.encode(feature).toByteArray(), revision))
        .toList();
  }

  private static Feature decode(byte[] body) throws SQLException {
    try {
      return FeatureCodec.decode(io.scopecast.v1.Feature.parseFrom(body));
    } catch (InvalidProtocolBufferException e) {
      throw new SQLException("a stored feature is damaged", e);
    }
  }

  private static byte[] encodeTiles(Cover cover) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * cover.size());
    cover.tiles().forEach(bytes::putLong);
    return bytes.array();
  }

  private static Cover decodeTiles(byte[] bytes) {
    LongBuffer tiles = ByteBuffer.wrap(bytes).asLongBuffer();
    return Cover.of(IntStream.range(0, tiles.limit()).mapToLong(tiles::get));
  }
}
