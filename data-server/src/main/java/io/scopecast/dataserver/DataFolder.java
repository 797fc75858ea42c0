package io.scopecast.dataserver;

import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.time.Duration;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/** A folder with a migrated SQLite database, held by this process alone. */
final class DataFolder implements AutoCloseable {
  /** With these, a commit has reached the disk when it returns, and blocks no reader. */
  private static final String PRAGMAS = "?journal_mode=WAL&synchronous=FULL&busy_timeout=5000";

  private final FileChannel lock;
  private final AgroalDataSource database;

  private DataFolder(FileChannel lock, AgroalDataSource database) {
    this.lock = lock;
    this.database = database;
  }

  static DataFolder open(Path folder) {
    try {
      Files.createDirectories(folder);
      FileChannel lock =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new IllegalStateException("another server is using the data folder " + folder);
      }
      AgroalDataSource database =
          pool("jdbc:sqlite:" + folder.resolve("scopecast.db").toUri() + PRAGMAS);
      // By default Flyway would let this build run on the schema of a later one.
      Flyway.configure()
          .dataSource(database)
          .locations("classpath:db/sqlite")
          .ignoreMigrationPatterns("*:pending")
          .failOnMissingLocations(true)
          .load()
          .migrate();
      return new DataFolder(lock, database);
    } catch (IOException | SQLException | FlywayException e) {
      throw new IllegalStateException("cannot open the data folder " + folder + ": " + e, e);
    }
  }

  DataSource database() {
    return database;
  }

  @Override
  public void close() throws IOException {
    database.close();
    lock.close();
  }

  private static AgroalDataSource pool(String url) throws SQLException {
    var configuration = new AgroalDataSourceConfigurationSupplier();
    configuration
        .connectionPoolConfiguration()
        .maxSize(4)
        .acquisitionTimeout(Duration.ofSeconds(5))
        .connectionFactoryConfiguration()
        .connectionProviderClass(org.sqlite.JDBC.class)
        .jdbcUrl(url);
    return AgroalDataSource.from(configuration);
  }
}
