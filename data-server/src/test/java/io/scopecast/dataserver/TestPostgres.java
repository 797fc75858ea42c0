package io.scopecast.dataserver;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicInteger;

/** One embedded PostgreSQL for all tests of the JVM, which stops it on exit. */
final class TestPostgres {
  private static final AtomicInteger DATABASES = new AtomicInteger();
  private static final EmbeddedPostgres SERVER = start();

  private TestPostgres() {}

  /** Returns the name of a new copy of a database. */
  static String createDatabase(String template) {
    String name = "test" + DATABASES.incrementAndGet();
    try (Connection admin = connect("postgres")) {
      admin.createStatement().execute("CREATE DATABASE " + name + " TEMPLATE " + template);
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
    return name;
  }

  static Connection connect(String database) throws SQLException {
    return SERVER.getDatabase("postgres", database).getConnection();
  }

  static String url(String user, String database) {
    return SERVER.getJdbcUrl(user, database);
  }

  private static EmbeddedPostgres start() {
    try {
      return EmbeddedPostgres.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
