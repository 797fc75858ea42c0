package io.scopecast.cli;

import io.scopecast.core.query.Query;
import picocli.CommandLine.Command;

@Command(
    name = "query",
    description = "Answer a query, with the region in which the answer stays true.",
    subcommands = {
      QueryCommand.Nearest.class,
      QueryCommand.Zone.class,
      QueryCommand.CellValue.class
    })
final class QueryCommand {
  @Command(name = "nearest", description = "The closest feature of a point layer.")
  static final class Nearest extends QueryRun {
    @Override
    Query query(String layer) {
      return Query.nearest(layer);
    }
  }

  @Command(name = "zone", description = "The zones that contain a position.")
  static final class Zone extends QueryRun {
    @Override
    Query query(String layer) {
      return Query.zones(layer);
    }
  }

  @Command(
      name = "value",
      description = "The value that a layer of cell values has in the cell at a position.")
  static final class CellValue extends QueryRun {
    @Override
    Query query(String layer) {
      return Query.value(layer);
    }
  }
}
