package io.scopecast.cli;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.sources.FollowOptions;
import io.scopecast.sources.Source;
import io.scopecast.sources.feed.Feed;
import io.scopecast.sources.feed.FeedOptions;
import io.scopecast.sources.postgres.PostgresTable;
import io.scopecast.sources.postgres.TableOptions;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options for only tables, or only feeds. */
final class SourceOptions {
  private static final List<String> FOR_TABLES = List.of("--table", "--geometry-column", "--slot");
  private static final List<String> FOR_FEEDS =
      List.of(
          "--header",
          "--gbfs",
          "--language",
          "--keep-timestamps",
          "--allow-empty",
          "--encoding",
          "--source-layer",
          "--strict",
          "--lon-first",
          "--lat-first");

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "For PostgreSQL: the table or view, perhaps as schema.table.")
  private @Nullable String table;

  @Option(
      names = "--geometry-column",
      paramLabel = "NAME",
      description = "For PostgreSQL: which of several geometries to use.")
  private @Nullable String geometryColumn;

  @Option(
      names = "--slot",
      paramLabel = "NAME",
      description = "For PostgreSQL: the name of the replication slot and the publication.")
  private @Nullable String slot;

  @Option(
      names = "--header",
      paramLabel = "'NAME: VALUE'",
      description =
          "For a URL: a header to send; repeat it for more. For a key, prefer"
              + " SCOPECAST_FEED_HEADERS, which has one to a line.")
  private @Nullable List<String> headers;

  @Option(
      names = "--gbfs",
      paramLabel = "PART",
      description =
          "What to take from a GBFS system: stations, vehicles or zones. By default the first that"
              + " it has.")
  private FeedOptions.@Nullable Part part;

  @Option(
      names = "--language",
      paramLabel = "CODE",
      description = "The language of a GBFS system's names, such as en.")
  private @Nullable String language;

  @Option(
      names = "--keep-timestamps",
      description = "Keep properties such as last_reported, though they change on every update.")
  private boolean keepTimestamps;

  @Option(names = "--allow-empty", description = "Let a feed with no features empty the layer.")
  private boolean allowEmpty;

  Source open(String address, FollowOptions options) throws IOException {
    boolean isTable = PostgresTable.isUrl(address);
    for (String option : isTable ? FOR_FEEDS : FOR_TABLES) {
      if (command.commandLine().getParseResult().hasMatchedOption(option)) {
        throw new CommandLine.ParameterException(
            command.commandLine(),
            option + " is not for " + (isTable ? "a database" : "a feed or a file"));
      }
    }
    if (!isTable) {
      List<String> all =
          Stream.concat(
                  System.getenv()
                      .getOrDefault("SCOPECAST_FEED_HEADERS", "")
                      .lines()
                      .filter(line -> !line.isBlank()),
                  requireNonNullElse(headers, List.<String>of()).stream())
              .toList();
      return new Feed(
          address, options, new FeedOptions(all, part, language, keepTimestamps, allowEmpty));
    }
    if (table == null) {
      throw new CommandLine.ParameterException(
          command.commandLine(), "name the table with --table");
    }
    return new PostgresTable(
        address, System.getenv(), options, new TableOptions(table, geometryColumn, slot));
  }
}
