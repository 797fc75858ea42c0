package io.scopecast.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.ScopecastException;
import io.scopecast.emulator.proof.Proof;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "prove",
    description =
        "Run the real server, cell and client code through seeded faults, and check every promise.")
final class ProveCommand implements Runnable {

  @Option(names = "--histories", paramLabel = "N", description = "How many seeds to run.")
  private int histories = 400;

  @Option(names = "--first-seed", paramLabel = "N", description = "The first of them.")
  private long firstSeed = 1;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Replay this one seed, and tell all that happens.")
  private @Nullable Long seed;

  @Mixin private Output output;

  @Override
  public void run() {
    if (histories < 1) {
      throw new IllegalArgumentException("--histories must be 1 or more");
    }

    Proof proof =
        seed != null
            ? Proof.replay(seed, output::note)
            : Proof.of(firstSeed, histories, output.progress("histories", histories)::step);
    output.result(() -> json(proof), () -> text(proof));
    if (!proof.breaches().isEmpty()) {
      throw new ScopecastException(
          ScopecastException.Code.INTERNAL,
          "a promise was broken; replay it with 'scopecast prove --seed "
              + proof.breaches().get(0).seed()
              + "'");
    }
  }

  private static JsonNode json(Proof proof) {
    ObjectNode node = Output.object();
    proof.tally().forEach(node.putObject("events")::put);
    ArrayNode breaches = node.putArray("breaches");
    for (Proof.Breach breach : proof.breaches()) {
      breaches
          .addObject()
          .put("seed", breach.seed())
          .put("promise", breach.promise().name())
          .put("detail", breach.detail());
    }
    return node;
  }

  private static String text(Proof proof) {
    StringJoiner lines = new StringJoiner("\n");
    proof
        .tally()
        .forEach((kind, count) -> lines.add(String.format(Locale.ROOT, "%,12d  %s", count, kind)));
    proof
        .breaches()
        .forEach(
            breach ->
                lines.add(
                    "Seed " + breach.seed() + ", " + breach.promise() + ": " + breach.detail()));
    return (proof.breaches().isEmpty() ? lines.add("No promise was broken.") : lines).toString();
  }
}
