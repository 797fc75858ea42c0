package io.scopecast.dataserver;

import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.AgroalConnectionPoolConfiguration;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.api.security.NamePrincipal;
import io.agroal.api.security.SimplePassword;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A migrated database, and all that differs between SQLite and PostgreSQL.
 *
 * @param opening the statements with which every transaction begins; empty if there are none
 * @param incarnation an SQL expression whose value changes whenever the data may have been restored
 * @param isShared whether other data servers may write to it
 */
record Database(
    AgroalDataSource pool, String opening, String incarnation, boolean isShared, Closeable lock)
    implements AutoCloseable {
  /**
   * With these, a commit has reached the disk when it returns, and blocks no reader. The
   * write-ahead log is copied into the database once it holds 64 MB, so that most imports need not
   * wait for that.
   */
  private static final String PRAGMAS =
      "?synchronous=FULL&busy_timeout=5000"
          + "&page_size=16384&wal_autocheckpoint=4096&journal_size_limit=67108864"
          + "&jdbc.get_generated_keys=false";

  /**
   * Restoring files restarts the server, and restoring a dump makes or truncates the table. A
   * promoted standby has a start time of its own, and a copied database a number of its own.
   */
  private static final String POSTGRES_INCARNATION =
      "concat_ws('/', extract(epoch FROM pg_postmaster_start_time()),"
          + " pg_relation_filepath('head'))";

  /**
   * A server that stalls in its turn to write must not hold up the others. Behind a pooler only a
   * transaction is this server's own, so each sets these anew.
   */
  private static final String POSTGRES_SETTINGS =
      "; SET LOCAL idle_in_transaction_session_timeout = '5s'; SET LOCAL lock_timeout = '30s'; SET"
          + " LOCAL synchronous_commit = on";

  private static final int CONNECT_ATTEMPTS = 4;

  /** A folder with a SQLite database, held by this process alone. */
  static Database sqlite(Path folder) {
    try {
      Files.createDirectories(folder);
      FileChannel lock =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new IllegalStateException("another server is using the data folder " + folder);
      }
      var configuration =
          configuration(
              org.sqlite.JDBC.class,
              "jdbc:sqlite:" + folder.resolve("scopecast.db").toUri() + PRAGMAS);
      // After the settings of the URL, since it fixes a new database's page size.
      configuration
          .connectionPoolConfiguration()
          .connectionFactoryConfiguration()
          .initialSql("PRAGMA journal_mode = WAL");
      AgroalDataSource pool = AgroalDataSource.from(configuration);
      Database database = new Database(pool, "", "'" + UUID.randomUUID() + "'", false, lock);
      try (Transaction transaction = connectPatiently(pool)) {
        transaction.finish(
            begun -> {
              Migrations.apply(begun, "sqlite", false);
              return true;
            });
      } catch (IllegalStateException e) {
        database.close();
        throw new IOException(e.getMessage(), e);
      }
      return database;
    } catch (IOException | SQLException e) {
      throw new IllegalStateException("cannot open the data folder " + folder + ": " + e, e);
    }
  }

  /** {@code schema} is null to find the store, or else to give it a schema of its own. */
  static Database postgres(String url, String user, String password, @Nullable String schema) {
    if (!url.startsWith("jdbc:postgresql:")) {
      throw new IllegalArgumentException("scopecast.data.url must start with jdbc:postgresql:");
    }
    var configuration = configuration(org.postgresql.Driver.class, url);
    configuration
        .connectionPoolConfiguration()
        .connectionValidator(
            AgroalConnectionPoolConfiguration.ConnectionValidator.defaultValidatorWithTimeout(2))
        .validateOnBorrow(true)
        .connectionFactoryConfiguration()
        .principal(new NamePrincipal(user))
        .credential(new SimplePassword(password))
        .jdbcProperty("connectTimeout", "2")
        .jdbcProperty("socketTimeout", "60")
        // Of several hosts, the one that takes writes now, however it was a moment ago.
        .jdbcProperty("targetServerType", "primary")
        .jdbcProperty("hostRecheckSeconds", "0")
        // Behind a pooler, the next transaction may not find a statement that this one prepared.
        .jdbcProperty("prepareThreshold", "0");
    try {
      AgroalDataSource pool = AgroalDataSource.from(configuration);
      String opening = Schemas.selecting(prepare(pool, schema)) + POSTGRES_SETTINGS;
      return new Database(pool, opening, POSTGRES_INCARNATION, true, () -> {});
    } catch (SQLException | IllegalStateException e) {
      // The cause may quote the URL, which may hold a password.
      throw new IllegalStateException(
          "cannot open the database: " + String.valueOf(e.getMessage()).replace(url, "its URL"));
    }
  }

  private static String prepare(AgroalDataSource pool, @Nullable String schema) {
    try (Transaction transaction = connectPatiently(pool)) {
      return transaction.finish(begun -> Schemas.prepare(begun, schema));
    } catch (IllegalStateException e) {
      pool.close();
      throw e;
    }
  }

  /** The first connection is slow on a busy machine, and the database may be starting too. */
  private static Transaction connectPatiently(AgroalDataSource pool) {
    for (int attempt = 1; ; attempt++) {
      try {
        return new Transaction(pool, "");
      } catch (IllegalStateException e) {
        if (attempt == CONNECT_ATTEMPTS) {
          throw e;
        }
        LockSupport.parkNanos(Duration.ofSeconds(attempt).toNanos());
      }
    }
  }

  long nowMillis(Transaction transaction) throws SQLException {
    return isShared
        ? transaction
            .query(
                "SELECT floor(extract(epoch FROM clock_timestamp()) * 1000)::bigint",
                row -> row.getLong(1))
            .get(0)
        : System.currentTimeMillis();
  }

  /** Lets a transaction pause for long between its statements. */
  void allowPauses(Transaction transaction) throws SQLException {
    if (isShared) {
      transaction.update("SET LOCAL idle_in_transaction_session_timeout = '10min'");
    }
  }

  /** Makes all of a transaction's reads see one state, as SQLite's always do. */
  void readOneState(Transaction transaction) throws SQLException {
    if (isShared) {
      transaction.update("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY");
      allowPauses(transaction);
    }
  }

  @Override
  public void close() throws IOException {
    pool.close();
    lock.close();
  }

  private static AgroalDataSourceConfigurationSupplier configuration(Class<?> driver, String url) {
    var configuration = new AgroalDataSourceConfigurationSupplier();
    configuration
        .connectionPoolConfiguration()
        .maxSize(4)
        .acquisitionTimeout(Duration.ofSeconds(3))
        .connectionFactoryConfiguration()
        .connectionProviderClass(driver)
        .jdbcUrl(url);
    return configuration;
  }
}
