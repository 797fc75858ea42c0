package io.scopecast.sources.postgres;

import com.google.common.base.Splitter;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What the catalog says of a table or a view.
 *
 * @param name with its schema, and quoted where need be
 * @param obstacle why it cannot be replicated; or empty
 * @param keys the sets of columns that are unique and never null, the primary key first
 * @param identity the columns by which the log names a row that was changed
 * @param partitions changes whenever one is added, detached or truncated, of which the log says
 *     nothing
 */
record TableLayout(
    long oid,
    String name,
    String obstacle,
    List<Column> columns,
    List<List<String>> keys,
    List<String> identity,
    String partitions) {
  private static final String TABLE =
      """
      SELECT c.oid, format('%I.%I', n.nspname, c.relname), c.relreplident = 'f',
        CASE WHEN c.relkind NOT IN ('r', 'p') THEN 'it is not a table'
          WHEN c.relpersistence <> 'p' THEN 'it is unlogged'
          WHEN c.relkind = 'r' AND EXISTS (SELECT FROM pg_inherits WHERE inhparent = c.oid) THEN 'other tables inherit from it'
          WHEN c.relkind = 'p' AND EXISTS (SELECT FROM pg_partition_tree(c.oid) t JOIN pg_class p ON p.oid = t.relid
            WHERE t.isleaf AND (p.relreplident <> c.relreplident OR p.relpersistence <> 'p')) THEN 'a partition is unlogged, or has another replica identity'
          ELSE '' END,
        (SELECT md5(coalesce(string_agg(relid::oid || ':' || pg_relation_filenode(relid), ',' ORDER BY relid), ''))
          FROM pg_partition_tree(c.oid) WHERE c.relkind = 'p')
      FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
      WHERE c.oid = to_regclass(?) AND c.relkind IN ('r', 'p', 'v', 'm', 'f')
      """;

  private static final String COLUMNS =
      """
      SELECT a.attname, e.typname, n.nspname, t.is_array, format_type(a.atttypid, a.atttypmod), a.attgenerated <> '', concat(a.attnum, ':', a.xmin, (SELECT md5(string_agg(enumlabel, ',' ORDER BY oid)) FROM pg_enum WHERE enumtypid = e.oid))
      FROM pg_attribute a CROSS JOIN LATERAL (
          WITH RECURSIVE beneath (oid, depth, is_array) AS (
            SELECT a.atttypid, 0, false
            UNION ALL
            SELECT coalesce(nullif(typbasetype, 0), typelem), depth + 1, is_array OR typtype <> 'd'
            FROM beneath JOIN pg_type USING (oid) WHERE typtype = 'd' OR (typcategory = 'A' AND typdelim <> ';'))
          SELECT * FROM beneath ORDER BY depth DESC LIMIT 1) t
        JOIN pg_type e ON e.oid = t.oid JOIN pg_namespace n ON n.oid = e.typnamespace
      WHERE a.attrelid = ?::oid AND a.attnum > 0 AND NOT a.attisdropped ORDER BY a.attnum
      """;

  private static final String KEYS =
      """
      SELECT array_agg(a.attname::text ORDER BY k.place), bool_and(i.indimmediate AND (i.indisreplident OR (i.indisprimary AND c.relreplident = 'd'))),
        bool_and(i.indimmediate)
      FROM pg_index i JOIN pg_class c ON c.oid = i.indrelid
        CROSS JOIN unnest(i.indkey::int2[]) WITH ORDINALITY k (number, place)
        JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = k.number
      WHERE i.indrelid = ?::oid AND i.indisunique AND i.indisvalid AND i.indpred IS NULL AND i.indexprs IS NULL AND k.place <= i.indnkeyatts
      GROUP BY i.indexrelid, i.indisprimary HAVING bool_and(a.attnotnull) ORDER BY 2 DESC, i.indisprimary DESC, i.indexrelid
      """;

  private record Head(
      long oid, String name, boolean logsWholeRows, String obstacle, String partitions) {}

  private record Key(List<String> columns, boolean isIdentity, boolean isImmediate) {}

  /** The name is read as SQL reads it, and failing that just as it is spelled. */
  static TableLayout read(Sql sql, String table) throws SQLException {
    List<Head> heads = new ArrayList<>();
    for (String spelling : spellings(table)) {
      if (heads.isEmpty()) {
        heads.addAll(
            sql.query(
                TABLE,
                row ->
                    new Head(
                        row.getLong(1),
                        row.getString(2),
                        row.getBoolean(3),
                        row.getString(4),
                        row.getString(5)),
                spelling));
      }
    }
    if (heads.isEmpty()) {
      throw new IllegalArgumentException(
          "there is no table or view '"
              + table
              + "'; if it is in another schema, name it as schema.table");
    }
    Head head = heads.get(0);
    List<Column> columns =
        sql.query(
            COLUMNS,
            row ->
                new Column(
                    row.getString(1),
                    row.getString(2),
                    row.getString(3),
                    row.getBoolean(4),
                    row.getString(5),
                    row.getBoolean(6),
                    row.getString(7)),
            head.oid());
    List<Key> keys =
        sql.query(
            KEYS,
            row ->
                new Key(
                    List.of((String[]) row.getArray(1).getArray()),
                    row.getBoolean(2),
                    row.getBoolean(3)),
            head.oid());
    // Under a deferred key, two rows may have the same id for a moment.
    boolean isDeferred = !keys.isEmpty() && keys.stream().noneMatch(Key::isImmediate);
    return new TableLayout(
        head.oid(),
        head.name(),
        (head.obstacle().isEmpty() && isDeferred) ? "its key is deferrable" : head.obstacle(),
        columns,
        keys.stream().filter(key -> key.isImmediate() || isDeferred).map(Key::columns).toList(),
        head.logsWholeRows()
            ? columns.stream().map(Column::name).toList()
            : keys.stream().filter(Key::isIdentity).flatMap(key -> key.columns().stream()).toList(),
        head.partitions());
  }

  List<String> names() {
    return columns.stream().map(Column::name).toList();
  }

  private static List<String> spellings(String table) {
    String exact =
        Splitter.on('.')
            .limit(2)
            .splitToStream(table)
            .map(Sql::quoted)
            .collect(Collectors.joining("."));
    String name = "([\\p{L}_][\\p{L}\\d_$]*|\"[^\"]+\")";
    return table.matches(name + "(\\." + name + ")?") ? List.of(table, exact) : List.of(exact);
  }
}
