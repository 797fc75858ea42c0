package io.scopecast.dataserver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Where the store goes in a database that is not empty, or not all ours. */
class SchemasTest {

  private final String name = TestPostgres.createDatabase("template1");

  @BeforeEach
  void createUser() throws SQLException {
    execute("CREATE USER " + name);
  }

  private void execute(String sql) throws SQLException {
    try (Connection admin = TestPostgres.connect(name)) {
      admin.createStatement().execute(sql);
    }
  }

  /** Opens the store, and returns the schema that it is in. */
  private String open(String user, String parameters, String schema) throws IOException {
    try (Database database =
        Database.postgres(TestPostgres.url(user, name) + parameters, user, "", schema)) {
      assertThat(new SqlStore(database, 10).open().layers()).isEmpty();
      return Transaction.run(
              database, t -> t.query("SELECT current_schema()", row -> row.getString(1)))
          .get(0);
    }
  }

  @Test
  void anotherProgramsTablesAndMigrationsAreLeftAlone() throws Exception {
    execute(
        "CREATE TABLE layers (name TEXT); CREATE TABLE head (id INT); CREATE TABLE"
            + " flyway_schema_history (version TEXT); INSERT INTO flyway_schema_history VALUES"
            + " ('77')");

    assertThat(open("postgres", "", null)).isEqualTo("scopecast");
    execute("CREATE SCHEMA postgres");
    assertThat(open("postgres", "", null)).isEqualTo("scopecast");
    try (Connection admin = TestPostgres.connect(name)) {
      ResultSet row =
          admin
              .createStatement()
              .executeQuery(
                  "SELECT count(*), (SELECT count(*) FROM public.flyway_schema_history) FROM"
                      + " pg_tables WHERE schemaname = 'public'");
      row.next();
      assertThat(List.of(row.getInt(1), row.getInt(2))).containsExactly(3, 1);
    }
    assertThatThrownBy(() -> open("postgres", "", "public"))
        .hasMessageContaining("holds another program's tables");
  }

  @Test
  void aStoreStaysWhereItIs() throws Exception {
    assertThat(open("postgres", "", "public")).isEqualTo("public");
    execute("CREATE TABLE newcomer (id INT); CREATE SCHEMA chosen");

    assertThat(open("postgres", "", null)).isEqualTo("public");
    assertThat(open("postgres", "&currentSchema=chosen", null)).isEqualTo("chosen");
    assertThat(open("postgres", "", "odd \"; name?")).isEqualTo("odd \"; name?");
  }

  @Test
  void aUserWhoMayNotCreateSchemasGetsAdviceThatWorks() throws Exception {
    execute("CREATE TABLE other (id INT)");
    String advice = catchThrowable(() -> open(name, "", null)).getMessage();

    execute(advice.substring(advice.indexOf("CREATE SCHEMA")));
    assertThat(open(name, "", null)).isEqualTo("scopecast");
  }

  @Test
  void aUserWhoMayOnlyCreateTablesUsesAnEmptySchema() throws Exception {
    execute("GRANT CREATE ON SCHEMA public TO " + name);

    assertThat(open(name, "", null)).isEqualTo("public");
  }
}
