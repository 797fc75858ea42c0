package io.scopecast.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.client.Answer;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.internal.Futures;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.geometry.Places;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.GeoJsonWriter;
import io.scopecast.formats.PositionFile;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What all kinds of query have in common: ask at each position, and print each answer. */
abstract class QueryRun implements Runnable {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final long CACHE_BYTES = 256 << 20;

  /** Exactly one of the two is set. */
  static final class Where {
    @ArgGroup(exclusive = false, multiplicity = "1")
    private @Nullable PositionOptions one;

    @Option(
        names = "--points",
        paramLabel = "FILE",
        required = true,
        description = "Ask at every point of a file.")
    private @Nullable Path file;
  }

  private final QueryOptions.Kind kind;

  @ArgGroup(multiplicity = "1")
  private LayerSource source;

  @ArgGroup private @Nullable Where where;

  @Option(
      names = "--cache",
      paramLabel = "FILE",
      description = "Keep the client's cache in this file.")
  private @Nullable Path cacheFile;

  @Option(
      names = "--prefetch",
      paramLabel = "LENGTH",
      description =
          "First fill the cache for all within this distance of the way through --points, or of the"
              + " position. Then answer offline.")
  private @Nullable String prefetch;

  @Option(names = "--offline", description = "Answer from --cache alone. It needs no server.")
  private boolean offline;

  @Spec private CommandSpec command;

  @Mixin private QueryOptions options;
  @Mixin private NestedOption nested;
  @Mixin private FileOptions files;
  @Mixin private ServerOption server;
  @Mixin private Output output;

  QueryRun(QueryOptions.Kind kind) {
    this.kind = kind;
  }

  @Override
  public void run() {
    checkUsage();
    Shape place = options.readPlace(source, files, output);
    Query query = options.query(kind, source.name(), null);
    List<Position> positions = positions(place);
    try (LayerClient opened = open()) {
      Scopecast client = opened.client();
      client.moveTo(positions.get(0));
      if (prefetch != null) {
        Futures.await(
            client.prefetch(query, wayThrough(positions), Lengths.meters(prefetch, "--prefetch")));
      }
      boolean isOffline = offline || prefetch != null;
      if (isOffline) {
        client.goOffline();
      }
      for (Position position : positions) {
        client.moveTo(position);
        Answer answer = isOffline ? client.ask(query, Freshness.OFFLINE) : client.ask(query);
        if (!answer.isComplete()) {
          throw new ScopecastException(
              ScopecastException.Code.UNAVAILABLE,
              "offline, and the cache has only part of the range here");
        }
        output.result(() -> json(answer, opened.warnings()), () -> AnswerText.of(query, answer));
      }
    }
  }

  private void checkUsage() {
    if (offline && (cacheFile == null || prefetch != null)) {
      throw usage("--offline needs --cache, and does not go with --prefetch");
    }
    if (source.file != null && cacheFile != null) {
      throw usage("--cache is for a server's --layer, and not for --file");
    }
  }

  /** For an area or a route, the position only says where distances are measured from. */
  private List<Position> positions(@Nullable Shape place) {
    if (where == null) {
      if (place == null) {
        throw usage(
            "Missing required argument (specify one of these): (--points=FILE | (--lon=X"
                + " --lat=Y))");
      }
      return List.of(Places.firstPointOf(place));
    }
    Path file = where.file;
    return file == null
        ? List.of(requireNonNull(where.one).position())
        : files.readBeside(source, file, output, reading -> PositionFile.read(file, reading));
  }

  private Shape wayThrough(List<Position> positions) {
    return positions.size() == 1 ? positions.get(0) : Line.of(positions);
  }

  private LayerClient open() {
    // Without a cache, each answer is the server's own and does not depend on those before it.
    Scopecast.Builder builder =
        Scopecast.builder()
            .cacheBytes(cacheFile == null && prefetch == null ? 0 : CACHE_BYTES)
            .timeout(TIMEOUT);
    if (cacheFile != null) {
      builder.cacheFile(cacheFile);
    }
    return offline
        ? new LayerClient(builder, server, output)
        : LayerClient.open(builder, source, options.wanted(source, kind), files, server, output);
  }

  private JsonNode json(Answer answer, Set<String> warnings) {
    ObjectNode json = GeoJsonWriter.collection(answer.features(), nested.isNested);
    if (kind == QueryOptions.Kind.NEAREST || kind == QueryOptions.Kind.WITHIN) {
      GeoJsonWriter.addDistances(json, i -> answer.distanceMeters(answer.features().get(i)));
    }
    GeoJsonWriter.addScope(json, answer.scope(), answer.position());
    GeoJsonWriter.addWarnings(json, warnings);
    return json.put("revision", answer.revision());
  }

  private ParameterException usage(String message) {
    return new ParameterException(command.commandLine(), message);
  }
}
