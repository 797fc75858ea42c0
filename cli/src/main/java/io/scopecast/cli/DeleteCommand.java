package io.scopecast.cli;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "delete", description = "Delete features, in one commit.")
final class DeleteCommand implements Runnable {
  @Option(
      names = "--layer",
      paramLabel = "NAME",
      required = true,
      description = "The layer that holds them.")
  private String layer;

  @Option(
      names = "--id",
      paramLabel = "ID",
      required = true,
      arity = "1..*",
      description = "The features' ids.")
  private List<String> ids;

  @Mixin private ConditionOption condition;
  @Mixin private ServerOption server;
  @Mixin private Output output;

  @Override
  public void run() {
    EditResult result =
        server.apply(
            new Edit.Batch(layer, List.of(), ids, List.of(), null, condition.unchangedSince));
    if (result.deleted() == 0) {
      throw new ScopecastException(
          ScopecastException.Code.NOT_FOUND, String.join("\n", result.warnings()));
    }
    output.written(
        layer,
        result,
        "Deleted " + Output.count(result.deleted(), "feature") + " from '" + layer + "'");
  }
}
