package io.scopecast.dataserver;

import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.engine.data.Commit;
import io.scopecast.engine.data.LayerContents;
import io.scopecast.engine.data.Store;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.log.Lineage;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The store, in SQLite or PostgreSQL. */
final class SqlStore implements Store {
  private final Database database;
  private final int cellLevel;

  /** Takes the database over for cells of this level, if it had others. */
  SqlStore(Database database, int cellLevel) {
    this.database = database;
    this.cellLevel = cellLevel;
    if (Transaction.run(database, transaction -> HeadRow.read(transaction, database)).cellLevel()
        != cellLevel) {
      renew(head -> head.cellLevel() != cellLevel);
    }
  }

  @Override
  public long nowMillis() {
    return Transaction.run(database, database::nowMillis);
  }

  @Override
  public Contents open() {
    checkedHead(null);
    return inOneState(
        transaction -> {
          HeadRow head = HeadRow.read(transaction, database);
          Tables tables = new Tables(transaction);
          List<LayerContents> layers = new ArrayList<>();
          for (Tables.LayerRow layer : tables.layers()) {
            List<Feature> features = tables.features(layer.id());
            layers.add(new LayerContents(layer.info(features), features));
          }
          ChangeLog log = ChangeLog.startingAt(head.lineage(transaction), head.floor());
          return new Contents(
              log.extended(tables.changesAfter(head.floor()), head.version().revision()), layers);
        });
  }

  @Override
  public Version head(Version held) {
    return checkedHead(held);
  }

  @Override
  public @Nullable Missed since(Version held) {
    return inOneState(
            transaction -> {
              HeadRow head = HeadRow.read(transaction, database);
              Lineage lineage = head.lineage(transaction);
              boolean continues =
                  lineage.includes(held)
                      && held.revision() >= head.floor()
                      && !head.needsNewEpoch(held);
              return continues
                  ? Optional.of(missed(new Tables(transaction), lineage, held.revision(), head))
                  : Optional.<Missed>empty();
            })
        .orElse(null);
  }

  @Override
  public Turn awaitTurn(Version held, boolean lengthy) {
    checkedHead(held);
    SqlTurn turn = new SqlTurn();
    try {
      turn.begin(lengthy);
      return turn;
    } catch (RuntimeException e) {
      turn.close();
      throw e;
    }
  }

  private static Missed missed(Tables tables, Lineage lineage, long since, HeadRow head)
      throws SQLException {
    List<Commit.Delta> deltas = new ArrayList<>();
    Set<Integer> kept = new HashSet<>();
    for (Tables.LayerRow layer : tables.layers()) {
      if (layer.created() > since) {
        List<Feature> features = tables.features(layer.id());
        deltas.add(new Commit.Delta(layer.info(features), false, features, List.of()));
      } else {
        kept.add(layer.id());
        if (layer.revision() > since) {
          deltas.add(tables.editsAfter(layer, since));
        }
      }
    }
    return new Missed(
        lineage, new Commit(head.version().revision(), deltas, tables.changesAfter(since)), kept);
  }

  /** The head, after beginning a new epoch if one is due. */
  private Version checkedHead(@Nullable Version held) {
    HeadRow head = Transaction.run(database, transaction -> HeadRow.read(transaction, database));
    if (head.cellLevel() != cellLevel) {
      throw new IllegalStateException(
          "another data server has set the cell level to "
              + head.cellLevel()
              + ", and this one has "
              + cellLevel);
    }
    return head.needsNewEpoch(held) ? renew(locked -> locked.needsNewEpoch(held)) : head.version();
  }

  /** Another replica may get there first, so the reason is checked again under the lock. */
  private Version renew(Predicate<HeadRow> isDue) {
    return Transaction.run(
        database,
        transaction -> {
          HeadRow head = HeadRow.lock(transaction, database);
          if (isDue.test(head)) {
            head.beginEpoch(transaction, database, cellLevel);
          }
          return HeadRow.read(transaction, database).version();
        });
  }

  private <T> T inOneState(Transaction.Work<T> work) {
    return Transaction.run(
        database,
        transaction -> {
          database.readOneState(transaction);
          return work.run(transaction);
        });
  }

  private final class SqlTurn implements Turn {
    private final Transaction transaction = new Transaction(database);

    private String layer = "";
    private @Nullable Checkpoint checkpoint;

    void begin(boolean lengthy) {
      transaction.perform(
          locked -> {
            if (lengthy) {
              database.allowPauses(locked);
            }
            if (!HeadRow.lock(locked, database).isCurrent()) {
              throw new SQLException("the database has just restarted");
            }
            return true;
          });
    }

    @Override
    public void commit(Version base, Commit commit, long floor) {
      transaction.finish(
          locked -> {
            // Replicas may retain different amounts, and what one has forgotten stays forgotten.
            int moved =
                locked.update(
                    "UPDATE head SET revision = ?, log_floor = CASE WHEN log_floor > ? THEN"
                        + " log_floor ELSE ? END WHERE epoch = ? AND revision = ?",
                    commit.revision(),
                    floor,
                    floor,
                    base.epoch(),
                    base.revision());
            if (moved != 1) {
              throw new SQLException("the store is no longer at revision " + base.revision());
            }
            new Tables(locked).write(commit, floor);
            return advance(locked);
          });
    }

    @Override
    public void admit(String written, @Nullable Checkpoint step) {
      layer = written;
      checkpoint = step;
      transaction.perform(
          locked -> {
            new FollowerTable(locked, database).admit(written, step);
            return true;
          });
    }

    @Override
    public void pass() {
      if (checkpoint != null) {
        transaction.finish(this::advance);
      }
    }

    @Override
    public @Nullable String changedSince(long revision, int layerId, Set<String> ids) {
      return transaction
          .perform(
              locked ->
                  Optional.ofNullable(
                      new Tables(locked)
                          .changedSince(
                              revision, layerId, ids, HeadRow.read(locked, database).floor())))
          .orElse(null);
    }

    private boolean advance(Transaction locked) throws SQLException {
      if (checkpoint != null) {
        new FollowerTable(locked, database).advance(layer, checkpoint);
      }
      return true;
    }

    @Override
    public void close() {
      transaction.close();
    }
  }
}
