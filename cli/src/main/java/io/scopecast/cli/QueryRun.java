package io.scopecast.cli;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.Answer;
import io.scopecast.client.Scopecast;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.GeoJsonWriter;
import io.scopecast.formats.PositionFile;
import io.scopecast.serverwire.WireSizes;
import io.scopecast.wire.ThreadLoop;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What all kinds of query have in common: ask at each position, and print each answer. */
abstract class QueryRun implements Runnable {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  /** Exactly one of the two is set. */
  static final class Where {
    @ArgGroup(exclusive = false, multiplicity = "1")
    private @Nullable PositionOptions one;

    @Option(
        names = "--points",
        paramLabel = "FILE",
        required = true,
        description = "Ask at every point of a CSV, GeoJSON or GPX file.")
    private @Nullable Path file;
  }

  private final QueryOptions.Kind kind;

  @ArgGroup(multiplicity = "1")
  private LayerSource source;

  @ArgGroup(multiplicity = "1")
  private Where where;

  @Mixin private QueryOptions options;
  @Mixin private FileOptions files;
  @Mixin private ServerOption server;
  @Mixin private Output output;

  QueryRun(QueryOptions.Kind kind) {
    this.kind = kind;
  }

  @Override
  public void run() {
    List<Position> positions =
        where.file != null
            ? files.readBeside(
                source,
                where.file,
                output,
                reading -> PositionFile.read(requireNonNull(where.file), reading))
            : List.of(requireNonNull(where.one).position());
    // Without a cache, each answer is the server's own and does not depend on those before it.
    Scopecast.Builder builder = Scopecast.builder().cacheBytes(0).timeout(TIMEOUT);
    if (source.file == null) {
      List<String> known = server.layer(source.name()).map(LayerInfo::properties).orElse(null);
      askAll(builder.credentials(server.credentials()).connect(server.address()), known, positions);
      return;
    }
    FeatureFile file =
        files.features(
            source.file, kind == QueryOptions.Kind.VALUE ? LayerKind.VALUES : null, output);
    CellGrid grid = S2Grid.DEFAULT;
    RandomGenerator random = new Random();
    try (ThreadLoop loop = new ThreadLoop("scopecast-file");
        ThreadLoop heartbeats = new ThreadLoop("scopecast-heartbeat");
        Replica replica =
            new Replica(grid, new MemoryStore(random), heartbeats, Replica.Settings.DEFAULT)) {
      output.warnings(file.importInto(source.name(), null, replica::apply));
      CellHost cells =
          new CellHost(grid, replica, loop, CellSettings.DEFAULT, new WireSizes(), random);
      askAll(
          builder.simulate(Space.EARTH, CellDirectory.of(cells), loop, random),
          Features.propertiesOf(List.of(), file.features()),
          positions);
    }
  }

  private void askAll(Scopecast client, @Nullable List<String> known, List<Position> positions) {
    try (client) {
      Query query = options.query(kind, source.name(), known);
      for (Position position : positions) {
        client.moveTo(position);
        Answer answer = client.ask(query);
        output.result(
            () ->
                GeoJsonWriter.answer(
                    answer.features(), answer.scope(), position, answer.revision()),
            () -> AnswerText.of(query, answer));
      }
    }
  }
}
