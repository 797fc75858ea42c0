package io.scopecast.dataserver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/**
 * Brings a store to this release's format, in one transaction. Flyway, whose history table release
 * 0.1.0 wrote and still reads, changes settings of the session, and behind a pooler that session is
 * other clients' too.
 */
final class Migrations {
  /** The script at index i takes a store from format i to format i + 1. */
  private static final List<String> SCRIPTS =
      List.of("V1__layers_and_change_log.sql", "V2__followers_and_feature_revisions.sql");

  private static final String HISTORY =
      """
      CREATE TABLE IF NOT EXISTS flyway_schema_history (
        installed_rank INTEGER PRIMARY KEY, version VARCHAR(50), description VARCHAR(200) NOT NULL,
        type VARCHAR(20) NOT NULL, script VARCHAR(1000) NOT NULL, checksum INTEGER,
        installed_by VARCHAR(100) NOT NULL, installed_on TIMESTAMP NOT NULL DEFAULT CURRENT_TIMESTAMP,
        execution_time INTEGER NOT NULL, success BOOLEAN NOT NULL)
      """;

  private Migrations() {}

  /** {@code exists} says whether there is a store already. One that is up to date is only read. */
  static void apply(Transaction transaction, String dialect, boolean exists) throws SQLException {
    if (!exists) {
      transaction.update(HISTORY);
    }
    int format =
        transaction
            .query(
                "SELECT max(CAST(version AS INTEGER)) FROM flyway_schema_history",
                row -> row.getInt(1))
            .get(0);
    if (format > SCRIPTS.size()) {
      throw new SQLException(
          "the store has format "
              + format
              + ", from a later release; this one reads up to "
              + SCRIPTS.size());
    }
    for (String script : SCRIPTS.subList(format, SCRIPTS.size())) {
      for (String statement : statementsOf("/db/" + dialect + "/" + script)) {
        transaction.update(statement);
      }
      format++;
      transaction.update(
          "INSERT INTO flyway_schema_history (installed_rank, version, description, type, script,"
              + " installed_by, execution_time, success) VALUES (?, ?, ?, 'SQL', ?, 'scopecast', 0,"
              + " TRUE)",
          format,
          "" + format,
          script.replaceAll("^V\\d+__|\\.sql$", "").replace('_', ' '),
          script);
    }
  }

  private static List<String> statementsOf(String resource) {
    try (InputStream script = requireNonNull(Migrations.class.getResourceAsStream(resource))) {
      String code = new String(script.readAllBytes(), UTF_8).replaceAll("--.*", "");
      return Stream.of(code.split(";")).filter(statement -> !statement.isBlank()).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
