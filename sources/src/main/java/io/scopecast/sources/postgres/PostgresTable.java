package io.scopecast.sources.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ascii;
import com.google.common.hash.Hashing;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.sources.FollowOptions;
import io.scopecast.sources.HeldLayer;
import io.scopecast.sources.RetryPauses;
import io.scopecast.sources.Source;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.postgresql.replication.ReplicationSlotInfo;

/**
 * A table, loaded from one snapshot and then followed by logical replication; or a table or a view
 * that is polled.
 */
public final class PostgresTable implements Source {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Duration RELOAD_PAUSE = Duration.ofMillis(200);
  private static final int OLDEST_VERSION = 130_000;
  private static final int SLOT_WAITS = 10;

  /** What the catalog says now, and what follows from it. */
  private record Plan(TableLayout table, RowMapper mapper) {}

  private final Address address;
  private final FollowOptions options;
  private final TableOptions own;
  private boolean hasPublished;

  public PostgresTable(
      String url, Map<String, String> environment, FollowOptions options, TableOptions own) {
    this.address = new Address(url, environment);
    this.options = options;
    this.own = own;
  }

  public static boolean isUrl(String address) {
    return address.matches("(?is)(jdbc:)?postgres(ql)?://.*");
  }

  @Override
  public String name() {
    return address + " (" + own.table() + ")";
  }

  @Override
  public void follow(HeldLayer layer) throws IOException, InterruptedException {
    try {
      if (options.every() != null) {
        poll(layer, options.every());
      } else {
        replicate(layer);
      }
    } catch (SQLException e) {
      throw SqlFailures.sort(address, e);
    }
  }

  @Override
  public Duration pauseAfter(int failures) {
    return RetryPauses.BRISK.after(failures);
  }

  @Override
  public boolean mayMendItself() {
    return false;
  }

  @Override
  public void remove(Consumer<String> onNote) throws IOException {
    try (Sql sql = new Sql(address.connect(PATIENCE))) {
      slot(sql).remove(onNote);
    } catch (SQLException e) {
      throw SqlFailures.sort(address, e);
    }
  }

  @Override
  public void undo(Consumer<String> onNote) throws IOException {
    if (hasPublished) {
      remove(onNote);
    }
  }

  @Override
  public void close() {
    // Connections last only as long as a call.
  }

  private void poll(HeldLayer layer, Duration every) throws SQLException, InterruptedException {
    while (true) {
      long started = System.nanoTime();
      try (Sql sql = new Sql(address.connect(PATIENCE))) {
        Plan plan = plan(sql, layer);
        if (slot(sql).exists()) {
          layer.noteOnce(
              "warning: polling does not use the replication slot "
                  + slot(sql).name()
                  + ", which makes the database keep its log; stop, and run this command once with"
                  + " --remove");
        }
        new TableScan(address, plan.table(), plan.mapper())
            .load(layer, options.layer(), null, UUID.randomUUID().toString());
      }
      layer.confirm(layer.checkpoint(), started);
      layer.pause(every);
    }
  }

  private void replicate(HeldLayer layer) throws SQLException, IOException, InterruptedException {
    String reason = null;
    while (true) {
      try (Sql sql = new Sql(address.connect(PATIENCE))) {
        replicate(sql, layer, reason);
      } catch (Reload reload) {
        reason = reload.getMessage();
        layer.pause(RELOAD_PAUSE);
      }
    }
  }

  /**
   * {@code reason} says why the table must be loaded even if the log reaches back to the layer; or
   * is null.
   */
  private void replicate(Sql sql, HeldLayer layer, @Nullable String reason)
      throws SQLException, IOException, InterruptedException {
    Plan plan = plan(sql, layer);
    Slot slot = slot(sql);
    try (Sql replication = slot.connect()) {
      if (slot.publicationOf(plan.table()).isEmpty()) {
        awaitIdle(slot, layer);
        slot.publish(plan.table(), layer::note);
        hasPublished = true;
      }
      String publication = slot.publicationOf(plan.table());
      String setting =
          digest(
              List.of(
                  identify(replication),
                  plan.table(),
                  publication,
                  plan.mapper().columns(),
                  plan.mapper().kind(),
                  "" + options.read().crs(),
                  options.read().asPoints()));
      LogPosition start = LogPosition.parse(layer.checkpoint(), setting);
      if (start != null && slot.reaches(start.offset())) {
        // Whoever reads it has lost the lease, and may be frozen or cut off.
        slot.evictReader();
      }
      awaitIdle(slot, layer);
      if (reason != null || start == null || !slot.reaches(start.offset())) {
        String why =
            reason != null
                ? reason
                : start != null
                    ? "its replication slot was lost, or no longer reaches back to the layer"
                    : "the table, its database or the options have changed";
        layer.note(
            "Loading "
                + plan.table().name()
                + (layer.checkpoint().isEmpty() ? "." : " again, since " + why + "."));
        long started = System.nanoTime();
        ReplicationSlotInfo made = slot.renew(replication, layer::note);
        start = new LogPosition(setting, made.getConsistentPoint().asLong());
        new TableScan(address, plan.table(), plan.mapper())
            .load(layer, options.layer(), requireNonNull(made.getSnapshotName()), start.toString());
        layer.confirm(start.toString(), started);
      } else {
        layer.note(
            "Following the changes to " + plan.table().name() + " from where the layer stands.");
      }
      LogReader.Watchdog watchdog =
          () -> {
            if (!TableLayout.read(sql, own.table()).equals(plan.table())) {
              throw new Reload("its columns, keys or partitions have changed");
            }
            if (!slot.publicationOf(plan.table()).equals(publication)) {
              throw new Reload("its publication has changed");
            }
          };
      new LogReader(slot, layer, options.layer(), plan.table(), plan.mapper(), start, watchdog)
          .run(replication);
    }
  }

  private Plan plan(Sql sql, HeldLayer layer) throws SQLException {
    if (Integer.parseInt(sql.text("SHOW server_version_num")) < OLDEST_VERSION) {
      throw new IllegalArgumentException(address + ": PostgreSQL 13 or later is needed");
    }
    TableLayout table = TableLayout.read(sql, own.table());
    String obstacle =
        sql.text(
            "SELECT CASE WHEN pg_is_in_recovery() THEN 'this server is a standby' ELSE ? END",
            table.obstacle());
    if (options.every() == null && !obstacle.isEmpty()) {
      throw new IllegalArgumentException(
          table.name()
              + " cannot be replicated, since "
              + obstacle
              + "; poll it with --every, such as --every 10s");
    }
    ColumnChoice columns = ColumnChoice.of(table, options, own);
    // A missing right to read shows here, before anything has been created.
    sql.execute(
        "SELECT " + Sql.quoted(columns.key().get(0).name()) + " FROM " + table.name() + " LIMIT 0");
    layer.noteOnce("Reading " + table.name() + ": " + columns.describe(table) + ".");
    return new Plan(
        table,
        new RowMapper(sql, columns, kindOf(sql, table, columns.geometry(), layer), options.read()));
  }

  private LayerKind kindOf(Sql sql, TableLayout table, @Nullable Column geometry, HeldLayer layer)
      throws SQLException {
    LayerKind known =
        options.read().asPoints()
            ? LayerKind.POINTS
            : options.kind() != null
                ? options.kind()
                : layer
                    .kind()
                    .filter(kind -> kind == LayerKind.POINTS || kind == LayerKind.ZONES)
                    .orElse(null);
    if (known != null || geometry == null) {
      return requireNonNullElse(known, LayerKind.POINTS);
    }
    String type = geometry.declared().replaceFirst("(?i)^[^(]*(\\(Geometry.*)?", "");
    if (type.isEmpty()) {
      type =
          sql.text(
              "SELECT %s.GeometryType(%s) FROM %s WHERE %2$s IS NOT NULL LIMIT 1"
                  .formatted(
                      Sql.quoted(geometry.typeSchema()),
                      Sql.quoted(geometry.name()),
                      table.name()));
    }
    if (type.isEmpty()) {
      throw new IllegalArgumentException(
          table.name()
              + " has no shapes yet; say with --kind whether they will be points or zones");
    }
    return type.matches("(?i).*point.*") ? LayerKind.POINTS : LayerKind.ZONES;
  }

  /** Slots belong to the whole server, so the name is made from the database's too. */
  private Slot slot(Sql sql) {
    String readable =
        Ascii.truncate(
            options.layer().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "_"), 40, "");
    return new Slot(
        address,
        sql,
        requireNonNullElse(
            own.slot(),
            "scopecast_"
                + readable
                + "_"
                + digest(List.of(address.database(), options.layer())).substring(0, 8)));
  }

  private static void awaitIdle(Slot slot, HeldLayer layer)
      throws SQLException, IOException, InterruptedException {
    for (int waits = 0; slot.isBusy(); waits++) {
      if (waits == SLOT_WAITS) {
        throw new IOException(
            "the replication slot "
                + slot.name()
                + " is in use; if that is for another Scopecast server, give this follower its own"
                + " with --slot");
      }
      layer.pause(RELOAD_PAUSE);
    }
  }

  /** After a restore or a failover, the same offsets may mean other transactions. */
  private static String identify(Sql replication) throws SQLException {
    try (Statement statement = replication.connection().createStatement();
        ResultSet row = statement.executeQuery("IDENTIFY_SYSTEM")) {
      row.next();
      return row.getString("systemid") + "/" + row.getString("timeline");
    }
  }

  private static String digest(List<?> facts) {
    return Hashing.sha256().hashString(facts.toString(), UTF_8).toString().substring(0, 24);
  }
}
