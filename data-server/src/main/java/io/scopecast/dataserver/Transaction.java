package io.scopecast.dataserver;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import javax.sql.DataSource;

/**
 * One database transaction, which is rolled back unless it is committed. Values are always bound,
 * never spliced into statements.
 */
final class Transaction implements AutoCloseable {
  private static final int BATCH_SIZE = 1_000;
  private static final int ROWS_PER_INSERT = 250;

  /** What a transaction does. */
  interface Work<T> {
    T run(Transaction transaction) throws SQLException;
  }

  /** Reads the current row. */
  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  private final Connection connection;
  private final String opening;
  private boolean begun;

  Transaction(Database database) {
    this(database.pool(), database.opening());
  }

  Transaction(DataSource database, String opening) {
    this.opening = opening;
    try {
      connection = database.getConnection();
    } catch (SQLException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }

  /** Runs the work in a transaction of its own, and commits it. */
  static <T> T run(Database database, Work<T> work) {
    try (Transaction transaction = new Transaction(database)) {
      return transaction.finish(work);
    }
  }

  /** Does some of the work. */
  <T> T perform(Work<T> work) {
    try {
      if (!begun) {
        begun = true;
        connection.setAutoCommit(false);
        if (!opening.isEmpty()) {
          update(opening);
        }
      }
      return work.run(this);
    } catch (SQLException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }

  /** Does the rest of the work, and commits. */
  <T> T finish(Work<T> work) {
    return perform(
        transaction -> {
          T result = work.run(transaction);
          connection.commit();
          return result;
        });
  }

  /** Returns the number of rows changed. */
  int update(String sql, Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, List.of(values));
      return statement.executeUpdate();
    }
  }

  /** Runs an INSERT whose {@code %s} stands for its rows, with many rows to a statement. */
  <T> void insertAll(String sql, List<T> items, Function<T, List<?>> values) throws SQLException {
    int whole = items.size() - items.size() % ROWS_PER_INSERT;
    insertRows(sql, items.subList(0, whole), ROWS_PER_INSERT, values);
    insertRows(sql, items.subList(whole, items.size()), items.size() - whole, values);
  }

  private <T> void insertRows(String sql, List<T> items, int rows, Function<T, List<?>> values)
      throws SQLException {
    if (items.isEmpty()) {
      return;
    }
    int columns = values.apply(items.get(0)).size();
    String row = "(" + String.join(", ", Collections.nCopies(columns, "?")) + ")";
    try (PreparedStatement statement =
        connection.prepareStatement(
            sql.formatted(String.join(", ", Collections.nCopies(rows, row))))) {
      List<Object> bound = new ArrayList<>();
      for (T item : items) {
        bound.addAll(values.apply(item));
        if (bound.size() == rows * columns) {
          bind(statement, bound);
          statement.executeUpdate();
          bound.clear();
        }
      }
    }
  }

  <T> void updateEach(String sql, Collection<T> items, Function<T, List<?>> values)
      throws SQLException {
    if (items.isEmpty()) {
      return;
    }
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      int batched = 0;
      for (T item : items) {
        bind(statement, values.apply(item));
        statement.addBatch();
        if (++batched % BATCH_SIZE == 0 || batched == items.size()) {
          statement.executeBatch();
        }
      }
    }
  }

  <T> List<T> query(String sql, Row<T> row, Object... values) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      bind(statement, List.of(values));
      statement.setFetchSize(10 * BATCH_SIZE);
      try (ResultSet rows = statement.executeQuery()) {
        List<T> read = new ArrayList<>();
        while (rows.next()) {
          read.add(row.read(rows));
        }
        return read;
      }
    }
  }

  /** A connection that fails here is broken, and the database rolls its work back by itself. */
  @Override
  public void close() {
    try (connection) {
      if (!connection.getAutoCommit()) {
        connection.rollback();
      }
    } catch (SQLException broken) {
      System.getLogger(Transaction.class.getName())
          .log(System.Logger.Level.DEBUG, "A rollback failed", broken);
    }
  }

  private static void bind(PreparedStatement statement, List<?> values) throws SQLException {
    for (int i = 0; i < values.size(); i++) {
      statement.setObject(i + 1, values.get(i));
    }
  }
}
