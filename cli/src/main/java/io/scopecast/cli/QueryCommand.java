package io.scopecast.cli;

import picocli.CommandLine.Command;

@Command(
    name = "query",
    description = "Answer a query, with the region in which the answer stays true.",
    subcommands = {
      QueryCommand.Nearest.class,
      QueryCommand.Within.class,
      QueryCommand.Zone.class,
      QueryCommand.CellValue.class
    })
final class QueryCommand {
  @Command(name = "nearest", description = "The closest features of a layer of points or zones.")
  static final class Nearest extends QueryRun {
    Nearest() {
      super(QueryOptions.Kind.NEAREST);
    }
  }

  @Command(
      name = "within",
      description =
          "The features of a point layer in a radius, a box, an area or along a route, closest"
              + " first.")
  static final class Within extends QueryRun {
    Within() {
      super(QueryOptions.Kind.WITHIN);
    }
  }

  @Command(name = "zone", description = "The zones that contain a position.")
  static final class Zone extends QueryRun {
    Zone() {
      super(QueryOptions.Kind.ZONE);
    }
  }

  @Command(
      name = "value",
      description = "The value that a layer of cell values has in the cell at a position.")
  static final class CellValue extends QueryRun {
    CellValue() {
      super(QueryOptions.Kind.VALUE);
    }
  }
}
