package io.scopecast.benchmarks;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** PostgreSQL with PostGIS, from the system's packages, on a free loopback port. */
final class PostGis {
  private static final Path DEBIAN_VERSIONS = Path.of("/usr/lib/postgresql");

  /** Zones are cut into pieces of this many vertices, which PostGIS's manual advises for speed. */
  private static final int PIECE_VERTICES = 32;

  /**
   * Cached plans and no JIT suit short queries. All data fits the buffers, and commits are durable.
   */
  private static final List<String> SETTINGS =
      List.of(
          "listen_addresses=127.0.0.1",
          "unix_socket_directories=",
          "shared_buffers=1GB",
          "maintenance_work_mem=1GB",
          "max_wal_size=4GB",
          "jit=off",
          "random_page_cost=1.1",
          "plan_cache_mode=force_generic_plan");

  private static final String ZONES =
      "SELECT string_agg(DISTINCT id, ',' ORDER BY id) FROM zones WHERE ST_Intersects(piece,"
          + " ST_Point(%s, %s))";

  private static final String FLAT_INDEX =
      "CREATE INDEX flat ON points USING gist (ST_Point(lon, lat))";

  private final String url;

  /** It logs as little as it can. */
  PostGis(Scratch scratch) throws IOException, InterruptedException, SQLException {
    this(scratch, List.of("wal_level=minimal", "max_wal_senders=0"));
  }

  PostGis(Scratch scratch, List<String> logSettings)
      throws IOException, InterruptedException, SQLException {
    Path data = Files.createDirectory(scratch.folder.resolve("postgres"));
    int port = Scratch.freePort();
    url =
        "jdbc:postgresql://127.0.0.1:"
            + port
            + "/postgres?user=bench&prepareThreshold=-1&sslmode=disable";
    List<String> asUser = List.of();
    if (System.getProperty("user.name").equals("root")) {
      // PostgreSQL refuses to run as root.
      asUser = List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups");
      scratch.run(List.of("chown", "nobody", data.toString()));
      scratch.run(List.of("chmod", "711", scratch.folder.toString()));
    }
    scratch.run(
        command(
            asUser,
            "initdb",
            data,
            Stream.of("-U", "bench", "-A", "trust", "-E", "UTF8", "--locale=C", "--no-sync")));
    scratch.serve(
        command(
            asUser,
            "postgres",
            data,
            Stream.of(List.of("port=" + port), SETTINGS, logSettings)
                .flatMap(List::stream)
                .map(setting -> "--" + setting)),
        () -> execute("SELECT 1"));
    execute("CREATE EXTENSION postgis");
  }

  /**
   * Makes the table {@code points} from a file, and returns how many seconds that took once
   * connected.
   *
   * @param onTheSphere whether to build the index for {@link #nearest}, and not just a flat one
   */
  double copyPoints(PointsFile file, boolean onTheSphere) throws SQLException, IOException {
    String properties =
        IntStream.range(0, file.properties().size())
            .mapToObj(i -> "p" + i + " text, ")
            .collect(Collectors.joining());
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        InputStream csv = Files.newInputStream(file.path())) {
      statement.execute("SELECT ST_Point(0, 0)");
      long start = System.nanoTime();
      connection.setAutoCommit(false);
      String place =
          ", place geography GENERATED ALWAYS AS (ST_Point(lon, lat, 4326)::geography) STORED";
      statement.execute(
          "CREATE TABLE points (id text, "
              + properties
              + "lon float8, lat float8"
              + (onTheSphere ? place : "")
              + ")");
      connection
          .unwrap(org.postgresql.PGConnection.class)
          .getCopyAPI()
          .copyIn("COPY points FROM STDIN (FORMAT csv, HEADER, FREEZE)", csv);
      statement.execute(onTheSphere ? "CREATE INDEX ON points USING gist (place)" : FLAT_INDEX);
      connection.commit();
      return (double) (System.nanoTime() - start) / 1e9;
    }
  }

  void loadZones(List<Feature> zones) throws SQLException {
    execute("CREATE TABLE zones (id text, piece geometry)");
    try (Connection connection = DriverManager.getConnection(url);
        PreparedStatement insert =
            connection.prepareStatement(
                "INSERT INTO zones SELECT ?, ST_Subdivide(ST_GeomFromWKB(?), "
                    + PIECE_VERTICES
                    + ")")) {
      for (Feature zone : zones) {
        insert.setString(1, zone.id());
        insert.setBytes(
            2,
            new org.locationtech.jts.io.WKBWriter()
                .write(((Area) requireNonNull(zone.shape())).geometry()));
        insert.execute();
      }
    }
    execute("CREATE INDEX ON zones USING gist (piece); ANALYZE zones");
  }

  Contender nearest() {
    return asking(
        "SELECT id FROM points ORDER BY place <-> ST_Point(%s, %s, 4326)::geography LIMIT 1");
  }

  /** Orders the table by place, and adds the index for {@link #nearestInBox}. */
  void prepareForQueries() throws SQLException {
    execute(FLAT_INDEX + "; CLUSTER points USING flat; ANALYZE points");
  }

  /**
   * Told the radius that Redis is told, it can search a flat index and rank by plain arithmetic.
   */
  Contender nearestInBox() {
    double degrees =
        1.01 * Space.EARTH.boxAround(Position.ofLonLat(0, 0), Load.NEAR_METERS).north();
    return asking(
        """
        SELECT coalesce(
          (SELECT id FROM points
           WHERE abs(p.x) < 170 AND ST_Point(lon, lat) && ST_Expand(ST_Point(p.x, p.y), DEGREES / cosd(p.y), DEGREES)
           ORDER BY sind((lat - p.y) / 2) ^ 2 + cosd(lat) * cosd(p.y) * sind((lon - p.x) / 2) ^ 2 LIMIT 1),
          (SELECT id FROM points ORDER BY place <-> ST_Point(p.x, p.y, 4326)::geography LIMIT 1))
        FROM (SELECT %s::float8 AS x, %s::float8 AS y) p
        """
            .replace("DEGREES", degrees + "::float8"));
  }

  /**
   * The k nearest of the points whose property at this index is 1, by two partial indexes: one on
   * the sphere, and one of points in space, whose straight distances have the same order.
   */
  SortedMap<String, Contender> nearestAmong(int property, int k) throws SQLException {
    String passes = "p" + property + " = '1'";
    String inSpace = "ST_MakePoint(cosd(%2$s) * cosd(%1$s), cosd(%2$s) * sind(%1$s), sind(%2$s))";
    execute(
        "ALTER TABLE points ADD xyz geometry GENERATED ALWAYS AS ("
            + inSpace.formatted("lon", "lat")
            + ") STORED;"
            + "CREATE INDEX ON points USING gist (place) WHERE "
            + passes
            + ";"
            + "CREATE INDEX ON points USING gist (xyz gist_geometry_ops_nd) WHERE "
            + passes
            + "; ANALYZE points");
    UnaryOperator<String> ordered =
        distance ->
            "SELECT (SELECT string_agg(id, ',') FROM (SELECT id FROM points WHERE "
                + passes
                + " ORDER BY "
                + distance
                + " LIMIT "
                + k
                + ") found) FROM (SELECT %s::float8 AS x, %s::float8 AS y) p";
    return new TreeMap<>(
        Map.of(
            "postgis_on_the_sphere",
                asking(ordered.apply("place <-> ST_Point(p.x, p.y, 4326)::geography")),
            "postgis_in_space",
                asking(ordered.apply("xyz <<->> " + inSpace.formatted("p.x", "p.y")))));
  }

  Contender zones() {
    return asking(ZONES);
  }

  /** A pipeline of separate statements, as Scopecast's is one of separate requests. */
  Contender zonesByStatements() {
    return () -> {
      Connection connection = DriverManager.getConnection(url);
      String one = ZONES.formatted("?", "?") + ";";
      return new Statements(
          connection,
          connection.prepareStatement(one),
          connection.prepareStatement(one.repeat(Load.PIPELINE)),
          false);
    };
  }

  String url() {
    return url;
  }

  boolean execute(String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      return statement.execute(sql);
    }
  }

  /**
   * A pipeline is one statement over arrays, which spares PostgreSQL more than many statements
   * would.
   */
  private Contender asking(String query) {
    return () -> {
      Connection connection = DriverManager.getConnection(url);
      PreparedStatement one = connection.prepareStatement(query.formatted("?", "?"));
      PreparedStatement many =
          connection.prepareStatement(
              "SELECT ("
                  + query.formatted("q.x", "q.y")
                  + ") FROM unnest(?::float8[], ?::float8[]) AS q (x, y)");
      return new Statements(connection, one, many, true);
    };
  }

  private record Statements(
      Connection connection, PreparedStatement one, PreparedStatement many, boolean takesArrays)
      implements Contender.Line {
    @Override
    public List<String> ask(List<Position> positions) throws SQLException {
      PreparedStatement statement = positions.size() == 1 ? one : many;
      if (takesArrays && positions.size() > 1) {
        statement.setObject(1, positions.stream().mapToDouble(Position::lon).toArray());
        statement.setObject(2, positions.stream().mapToDouble(Position::lat).toArray());
      } else {
        for (int i = 0; i < positions.size(); i++) {
          statement.setDouble(2 * i + 1, positions.get(i).lon());
          statement.setDouble(2 * i + 2, positions.get(i).lat());
        }
      }
      return rows(statement);
    }

    @Override
    public void close() throws SQLException {
      connection.close();
    }
  }

  private static List<String> rows(PreparedStatement statement) throws SQLException {
    List<String> ids = new ArrayList<>();
    for (boolean more = statement.execute(); more; more = statement.getMoreResults()) {
      try (ResultSet rows = statement.getResultSet()) {
        while (rows.next()) {
          ids.add(requireNonNullElse(rows.getString(1), ""));
        }
      }
    }
    return ids;
  }

  private static List<String> command(
      List<String> asUser, String program, Path data, Stream<String> arguments) throws IOException {
    if (!Files.isDirectory(DEBIAN_VERSIONS)) {
      throw new IOException("PostgreSQL is missing: apt-get install postgresql postgresql-postgis");
    }
    try (Stream<Path> versions = Files.list(DEBIAN_VERSIONS)) {
      Path found =
          versions
              .map(version -> version.resolve("bin").resolve(program))
              .filter(Files::isExecutable)
              .max(Comparator.naturalOrder())
              .orElseThrow(
                  () ->
                      new IOException(
                          "PostgreSQL's server is missing: apt-get install postgresql"
                              + " postgresql-postgis"));
      return Stream.of(
              asUser.stream(), Stream.of(found.toString(), "-D", data.toString()), arguments)
          .flatMap(words -> words)
          .toList();
    }
  }
}
