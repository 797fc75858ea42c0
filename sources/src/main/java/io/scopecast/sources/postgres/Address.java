package io.scopecast.sources.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Splitter;
import java.net.URL;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where a database is, from a URL as psql takes it and from the same environment variables. Nothing
 * here shows the password.
 */
final class Address {
  private static final Pattern URL =
      Pattern.compile(
          "(?is)(?:jdbc:)?postgres(?:ql)?://(?:([^:@/?]*)(?::(.*))?@)?([\\w.,:\\[\\]-]*)(?:/([^?@]*))?(?:\\?([^@]*))?");

  /** The parameters that a URL may have, and the variable that stands in for each. */
  private static final Map<String, String> VARIABLES =
      Map.of(
          "host",
          "PGHOST",
          "port",
          "PGPORT",
          "dbname",
          "PGDATABASE",
          "user",
          "PGUSER",
          "password",
          "PGPASSWORD",
          "sslmode",
          "PGSSLMODE",
          "sslrootcert",
          "PGSSLROOTCERT",
          "sslcert",
          "PGSSLCERT",
          "sslkey",
          "PGSSLKEY",
          "options",
          "PGOPTIONS");

  private final String hosts;
  private final String database;
  private final Properties settings = new Properties();

  Address(String url, Map<String, String> environment) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "a database's URL must be like postgresql://user@host:5432/database");
    }
    Map<String, String> given = new HashMap<>();
    VARIABLES.forEach((name, variable) -> put(given, name, environment.get(variable)));
    List<String> inOrder = List.of("user", "password", "host", "dbname");
    for (int i = 0; i < inOrder.size(); i++) {
      put(given, inOrder.get(i), decoded(parts.group(i + 1)));
    }
    for (String parameter :
        Splitter.on('&').omitEmptyStrings().split(requireNonNullElse(parts.group(5), ""))) {
      String[] pair = parameter.split("=", 2);
      if (pair.length < 2 || !VARIABLES.containsKey(pair[0])) {
        throw new IllegalArgumentException(
            "a database's URL may have only these parameters: "
                + String.join(", ", new TreeSet<>(VARIABLES.keySet())));
      }
      put(given, pair[0], decoded(pair[1]));
    }
    given.putIfAbsent("user", System.getProperty("user.name"));
    String port = given.getOrDefault("port", "5432");
    this.hosts =
        Splitter.on(',')
            .splitToStream(given.getOrDefault("host", "localhost"))
            .map(host -> host.matches(".*:\\d+") ? host : host + ":" + port)
            .collect(Collectors.joining(","));
    if (!hosts.matches("((\\[[\\w:.]+]|[\\w.-]+):\\d{1,5},?)+")) {
      throw new IllegalArgumentException(
          "a database's host must be a name or an IP address, with a numeric port; Unix sockets are"
              + " not supported");
    }
    this.database = requireNonNull(given.getOrDefault("dbname", given.get("user")));
    given.keySet().removeAll(List.of("host", "port", "dbname"));
    settings.putAll(given);
    settings.putAll(
        Map.of(
            "ApplicationName",
            "scopecast follow",
            "connectTimeout",
            "5",
            "tcpKeepAlive",
            "true",
            "binaryTransfer",
            "false",
            "logServerErrorDetail",
            "false",
            "assumeMinServerVersion",
            "10"));
    // Behind a pooler, the next transaction may not find a statement that this one prepared.
    settings.put("prepareThreshold", "0");
    settings.put("hostRecheckSeconds", "0");
    settings.put("targetServerType", hosts.contains(",") ? "primary" : "any");
  }

  String database() {
    return database;
  }

  String user() {
    return settings.getProperty("user");
  }

  /** {@code patience} is how long the server may stay silent. */
  Connection connect(Duration patience) throws SQLException {
    return connect(patience, Map.of());
  }

  Connection connectToReplicate(Duration patience) throws SQLException {
    return connect(patience, Map.of("replication", "database", "preferQueryMode", "simple"));
  }

  @Override
  public String toString() {
    return "postgresql://" + hosts + "/" + database;
  }

  /** Without a password, the driver looks in the user's password file. */
  private Connection connect(Duration patience, Map<String, String> more) throws SQLException {
    Properties all = new Properties();
    all.putAll(settings);
    all.putAll(more);
    all.put("socketTimeout", "" + patience.toSeconds());
    return DriverManager.getConnection(
        "jdbc:postgresql://" + hosts + "/" + URLEncoder.encode(database, UTF_8), all);
  }

  private static void put(Map<String, String> given, String name, @Nullable String value) {
    if (value != null && !value.isEmpty()) {
      given.put(name, value);
    }
  }

  /** A percent sign that starts no escape stands for itself. */
  private static @Nullable String decoded(@Nullable String text) {
    return text == null
        ? null
        : URLDecoder.decode(
            text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }
}
