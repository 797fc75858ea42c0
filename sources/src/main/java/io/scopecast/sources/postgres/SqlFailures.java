package io.scopecast.sources.postgres;

import java.io.IOException;
import java.sql.SQLException;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** Sorts PostgreSQL's errors into those that pass and those that the user must mend. */
final class SqlFailures {
  private SqlFailures() {}

  static String reasonOf(SQLException failure) {
    ServerErrorMessage server =
        failure instanceof PSQLException own ? own.getServerErrorMessage() : null;
    return "" + (server == null ? failure.getMessage() : server.getMessage());
  }

  /**
   * Returns the failure if it may pass, and otherwise throws it as {@code
   * IllegalArgumentException}.
   */
  static IOException sort(Address address, SQLException failure) {
    String state = "" + failure.getSQLState();
    String message = address + ": " + reasonOf(failure);
    if (state.equals("28P01") || (state.equals("08004") && message.contains("password"))) {
      throw new IllegalArgumentException(
          message.replaceFirst("\\.$", "") + "; give the password in PGPASSWORD or ~/.pgpass",
          failure);
    }
    // Access, a missing database, a missing right or object, and what is not supported.
    if (state.matches("(28|3D|42|0A)...|08004")) {
      throw new IllegalArgumentException(message, failure);
    }
    return new IOException(message, failure);
  }
}
