package io.scopecast.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.feature.Feature;
import io.scopecast.formats.GeoJsonBody;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A table of polygons in a projected system, some of them large, whose balances add up to zero
 * after every transaction.
 */
final class RandomTransactions {
  private final Postgres postgres;
  private final Random random;

  RandomTransactions(Postgres postgres, Random random) throws SQLException {
    this.postgres = postgres;
    this.random = random;
    postgres.execute(
        "CREATE TABLE plots (id int PRIMARY KEY, balance int NOT NULL, note text, shape"
            + " geometry(Polygon, 25832) NOT NULL)");
    postgres.execute(insert() + insert());
  }

  void commitOrRollBack() throws SQLException {
    StringBuilder sql = new StringBuilder("BEGIN;");
    for (int i = random.nextInt(6); i >= 0; i--) {
      sql.append(statement());
    }
    // The last statement settles the account, so any part of the transaction would show.
    sql.append(
        "UPDATE plots SET balance = balance - (SELECT sum(balance) FROM plots) WHERE id = (SELECT"
            + " min(id) FROM plots);");
    postgres.execute(sql + (random.nextInt(8) == 0 ? "ROLLBACK" : "COMMIT"));
  }

  void addColumn() throws SQLException {
    postgres.execute("ALTER TABLE plots ADD COLUMN c" + random.nextInt(1 << 30) + " int DEFAULT 7");
  }

  void assertWhole(ScopecastAdmin admin) {
    assertThat(
            admin.export("plots").features().stream()
                .mapToLong(plot -> (Long) plot.asSent("balance"))
                .sum())
        .isZero();
  }

  void awaitEqual(ScopecastAdmin admin) throws Exception {
    List<Feature> table = new ArrayList<>();
    for (String text :
        postgres.query(
            "SELECT jsonb_build_object('type', 'Feature', 'id', id, 'properties', to_jsonb(p) -"
                + " 'id' - 'shape', 'geometry', ST_AsGeoJSON(ST_Transform(shape, 4326), 30)::jsonb)"
                + " FROM plots p")) {
      table.addAll(GeoJsonBody.read(text.getBytes(UTF_8)));
    }
    Eventually.holds(
        () -> {
          assertWhole(admin);
          assertThat(admin.export("plots").features()).containsExactlyInAnyOrderElementsOf(table);
        });
  }

  private String statement() {
    int id = random.nextInt(30);
    int other = random.nextInt(30);
    return switch (random.nextInt(20)) {
      case 0 -> random.nextInt(3) == 0 ? "TRUNCATE plots;" + insert() : "";
      case 1, 2 -> "DELETE FROM plots WHERE id = %d;".formatted(id);
      case 3, 4 ->
          "UPDATE plots SET id = %d WHERE id = %d AND NOT EXISTS (SELECT FROM plots WHERE id = %1$d);"
              .formatted(other, id);
      case 5, 6 -> "UPDATE plots SET shape = %s WHERE id = %d;".formatted(shape(), id);
      case 7, 8 -> "UPDATE plots SET note = %s WHERE id = %d;".formatted(note(), id);
      case 9 -> "SAVEPOINT s; DELETE FROM plots; ROLLBACK TO s;";
      case 10, 11, 12, 13 ->
          "UPDATE plots SET balance = balance + 1 WHERE id %% 3 = %d;".formatted(id % 3);
      default -> insert();
    };
  }

  private String insert() {
    return "INSERT INTO plots VALUES (%d, 0, %s, %s) ON CONFLICT DO NOTHING;"
        .formatted(random.nextInt(30), note(), shape());
  }

  /**
   * PostgreSQL stores the large ones apart from their rows, and leaves them out of the log of an
   * update.
   */
  private String shape() {
    return "ST_Buffer(ST_Point(%d, 5500000, 25832), 500, %d)"
        .formatted(400_000 + random.nextInt(100_000), random.nextInt(4) == 0 ? 300 : 1);
  }

  private String note() {
    return List.of(
            "NULL",
            "'Größe'",
            "(SELECT string_agg(md5(i::text), '') FROM generate_series(%d, 400) i)"
                .formatted(random.nextInt(9)))
        .get(random.nextInt(3));
  }
}
