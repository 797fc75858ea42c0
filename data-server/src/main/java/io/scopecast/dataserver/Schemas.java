package io.scopecast.dataserver;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the store in a PostgreSQL database that others use too, or makes room for one. */
final class Schemas {
  private static final String OWN = "scopecast";

  /** Any number would do. Servers that start together take turns by it. */
  private static final long LOCK = 0x53636f7065636173L;

  /** The schemas that hold a store. No other program's table has this name and this column. */
  private static final String STORES =
      """
      SELECT n.nspname FROM pg_namespace n
      JOIN pg_class c ON c.relnamespace = n.oid AND c.relname = 'head'
      JOIN pg_attribute a ON a.attrelid = c.oid AND a.attname = 'log_floor'
      """;

  private Schemas() {}

  /**
   * Creates or migrates the store, and returns its schema.
   *
   * @param named the schema that the user asked for, or null
   */
  static String prepare(Transaction transaction, @Nullable String named) throws SQLException {
    // What the catalog says after the wait for the lock must include the last holder's work.
    transaction.update("SET TRANSACTION ISOLATION LEVEL READ COMMITTED");
    transaction.query("SELECT pg_advisory_xact_lock(?)", row -> true, LOCK);
    List<String> stores = transaction.query(STORES, row -> row.getString(1));
    String schema = named != null ? named : choose(transaction, stores);
    boolean exists = stores.contains(schema);
    if (!exists) {
      makeRoom(transaction, schema);
    }
    transaction.update(selecting(schema));
    Migrations.apply(transaction, "postgresql", exists);
    return schema;
  }

  /** The statement after which the rest of a transaction finds its tables in the schema. */
  static String selecting(String schema) {
    return "SET LOCAL search_path = " + quoted(schema);
  }

  /** Release 0.1.0 put its store in the first schema of the search path, and there it stays. */
  private static String choose(Transaction transaction, List<String> stores) throws SQLException {
    List<String> path =
        transaction.query("SELECT unnest(current_schemas(false))::text", row -> row.getString(1));
    Optional<String> onPath = path.stream().filter(stores::contains).findFirst();
    // The default path also has the schema that is named after the user, whenever one appears.
    boolean isDefault =
        path.isEmpty() || List.of("public", user(transaction)).contains(path.get(0));
    if (onPath.isPresent() || path.isEmpty() || (isDefault && stores.contains(OWN))) {
      return onPath.orElse(OWN);
    }
    // Whoever leads the path to an empty schema, or may use only that, means the store to go there.
    String first = path.get(0);
    boolean isMeant =
        !first.equals("public") || (!exists(transaction, OWN) && !mayCreateSchemas(transaction));
    return isMeant && isEmpty(transaction, first) ? first : OWN;
  }

  private static void makeRoom(Transaction transaction, String schema) throws SQLException {
    if (!exists(transaction, schema)) {
      if (!mayCreateSchemas(transaction)) {

        throw new SQLException(
            "the store needs a schema of its own, which this user may not create. Have the"
                + " database's owner run: CREATE SCHEMA "
                + quoted(schema)
                + " AUTHORIZATION "
                + quoted(user(transaction)));
      }
      transaction.update("CREATE SCHEMA " + quoted(schema));
    } else if (!isEmpty(transaction, schema)) {
      throw new SQLException(
          "the schema "
              + quoted(schema)
              + " holds another program's tables; name a new or empty one in"
              + " scopecast.data.schema");
    }
  }

  private static String user(Transaction transaction) throws SQLException {
    return transaction.query("SELECT current_user", row -> row.getString(1)).get(0);
  }

  private static boolean exists(Transaction transaction, String schema) throws SQLException {
    return !transaction
        .query("SELECT 1 FROM pg_namespace WHERE nspname = ?", row -> true, schema)
        .isEmpty();
  }

  private static boolean isEmpty(Transaction transaction, String schema) throws SQLException {
    return transaction
        .query(
            "SELECT 1 FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace WHERE n.nspname"
                + " = ? LIMIT 1",
            row -> true,
            schema)
        .isEmpty();
  }

  private static boolean mayCreateSchemas(Transaction transaction) throws SQLException {
    return transaction
        .query(
            "SELECT has_database_privilege(current_database(), 'CREATE')", row -> row.getBoolean(1))
        .get(0);
  }

  private static String quoted(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}
