package io.scopecast.dataserver;

import static java.util.Objects.requireNonNullElse;

import com.google.protobuf.InvalidProtocolBufferException;
import io.scopecast.core.data.Commit;
import io.scopecast.core.data.LayerContents;
import io.scopecast.core.data.LayerInfo;
import io.scopecast.core.data.Store;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.layer.LayerKind;
import io.scopecast.core.log.Change;
import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.log.Cover;
import io.scopecast.core.log.Lineage;
import io.scopecast.core.log.Version;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.FeatureCodec;
import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.security.SecureRandom;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import javax.sql.DataSource;

/** Layers, features and the change log in SQL tables. */
final class SqlStore implements Store {
  private final DataSource database;
  private final SecureRandom epochs = new SecureRandom();

  private final int cellLevel;

  SqlStore(DataSource database, int cellLevel) {
    this.cellLevel = cellLevel;
    this.database = database;
  }

  @Override
  public Contents open() {
    return Transaction.run(
        database,
        transaction -> {
          Version head = readHead(transaction);
          long floor =
              transaction.query("SELECT log_floor FROM head", row -> row.getLong(1)).get(0);
          List<Change> changes =
              transaction.query(
                  "SELECT layer_id, revision, tiles FROM changes ORDER BY revision, layer_id",
                  row -> new Change(row.getInt(1), row.getLong(2), decodeTiles(row.getBytes(3))));
          ChangeLog log =
              ChangeLog.startingAt(beginEpoch(transaction, head), floor)
                  .extended(changes, head.revision());
          return new Contents(
              log,
              transaction.query(
                  "SELECT id, name, kind, revision, distribution FROM layers",
                  row -> readLayer(transaction, row)));
        });
  }

  @Override
  public void commit(Version base, Commit commit, long floor) {
    Transaction.run(
        database,
        transaction -> {
          int moved =
              transaction.update(
                  "UPDATE head SET revision = ?, log_floor = ? WHERE epoch = ? AND revision = ?",
                  commit.revision(),
                  floor,
                  base.epoch(),
                  base.revision());
          if (moved != 1) {
            throw new SQLException("the store is no longer at revision " + base.revision());
          }
          for (Commit.Delta delta : commit.deltas()) {
            writeLayer(transaction, delta);
          }
          transaction.updateEach(
              "INSERT INTO changes VALUES (?, ?, ?)",
              commit.changes(),
              change -> List.of(change.revision(), change.layerId(), encodeTiles(change.cover())));
          return transaction.update("DELETE FROM changes WHERE revision <= ?", floor);
        });
  }

  @Override
  public Version head() {
    return Transaction.run(database, SqlStore::readHead);
  }

  private static Version readHead(Transaction transaction) throws SQLException {
    return transaction.query("SELECT epoch, revision FROM head", SqlStore::readVersion).get(0);
  }

  private static Version readVersion(ResultSet row) throws SQLException {
    return new Version(row.getLong(1), row.getLong(2));
  }

  private Lineage beginEpoch(Transaction transaction, Version head) throws SQLException {
    List<Version> earlier =
        transaction.query(
            "SELECT epoch, revision FROM ancestors ORDER BY age", SqlStore::readVersion);
    // With cells of another size, the same revision gives other cell values, so no cache carries
    // over.
    boolean sameCells =
        transaction.query("SELECT cell_level FROM head", row -> row.getInt(1)).contains(cellLevel);
    Lineage lineage =
        sameCells
            ? new Lineage(head.epoch(), earlier).succeededBy(epochs.nextLong(), head.revision())
            : new Lineage(epochs.nextLong(), List.of());
    transaction.update("UPDATE head SET epoch = ?, cell_level = ?", lineage.epoch(), cellLevel);
    transaction.update("DELETE FROM ancestors");
    transaction.updateEach(
        "INSERT INTO ancestors VALUES (?, ?, ?)",
        lineage.ancestors(),
        end -> List.of(lineage.ancestors().indexOf(end), end.epoch(), end.revision()));
    return lineage;
  }

  private static LayerContents readLayer(Transaction transaction, ResultSet row)
      throws SQLException {
    int id = row.getInt(1);
    List<Feature> features =
        transaction.query(
            "SELECT body FROM features WHERE layer_id = ?", SqlStore::readFeature, id);
    LayerKind kind = LayerKind.valueOf(row.getString(3));
    return new LayerContents(
        new LayerInfo(
            id,
            row.getString(2),
            kind,
            AdminCodec.decodeOptional(row.getString(5)),
            features.size(),
            row.getLong(4),
            LayerInfo.propertiesOf(List.of(), features)),
        features);
  }

  private static Feature readFeature(ResultSet row) throws SQLException {
    try {
      return FeatureCodec.decode(io.scopecast.v1.Feature.parseFrom(row.getBytes(1)));
    } catch (InvalidProtocolBufferException e) {
      throw new SQLException("a stored feature is damaged", e);
    }
  }

  private static void writeLayer(Transaction transaction, Commit.Delta delta) throws SQLException {
    LayerInfo layer = delta.layer();
    if (delta.dropped()) {
      transaction.update("DELETE FROM features WHERE layer_id = ?", layer.id());
      transaction.update("DELETE FROM layers WHERE id = ?", layer.id());
      return;
    }
    transaction.update(
        "INSERT INTO layers VALUES (?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET revision ="
            + " excluded.revision",
        layer.id(),
        layer.name(),
        layer.kind().name(),
        layer.revision(),
        requireNonNullElse(layer.distribution(), ""));
    transaction.updateEach(
        "DELETE FROM features WHERE layer_id = ? AND id = ?",
        delta.deletes(),
        id -> List.of(layer.id(), id));
    transaction.updateEach(
        "INSERT INTO features VALUES (?, ?, ?) ON CONFLICT (layer_id, id) DO UPDATE SET body ="
            + " excluded.body",
        delta.upserts(),
        feature -> List.of(layer.id(), feature.id(), FeatureCodec.encode(feature).toByteArray()));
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
