package io.scopecast.cli;

import static java.util.Objects.requireNonNull;

import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.data.MemoryStore;
import io.scopecast.core.data.Replica;
import io.scopecast.core.grid.S2Grid;
import io.scopecast.core.layer.LayerKind;
import io.scopecast.core.protocol.QueryApi;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.protocol.Sink;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.GeoJsonWriter;
import io.scopecast.formats.PositionFile;
import io.scopecast.wire.Channels;
import io.scopecast.wire.RemoteCell;
import io.scopecast.wire.ThreadLoop;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What all kinds of query have in common: ask at each position, and print each answer. */
abstract class QueryRun implements Callable<Integer> {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  /** Exactly one of the two is set. */
  static final class Where {
    @ArgGroup(exclusive = false, multiplicity = "1")
    private @Nullable PositionOptions one;

    @Option(
        names = "--points",
        paramLabel = "FILE.csv",
        required = true,
        description = "Ask at every row of a CSV file with lon and lat columns.")
    private @Nullable Path file;
  }

  @ArgGroup(multiplicity = "1")
  private LayerSource source;

  @ArgGroup(multiplicity = "1")
  private Where where;

  @Mixin private ServerOption server;
  @Mixin private Output output;

  abstract Query query(String layer);

  @Override
  public Integer call() throws InterruptedException {
    Query query = query(source.name());
    List<Position> positions =
        where.file != null
            ? PositionFile.read(where.file)
            : List.of(requireNonNull(where.one).position());
    if (source.file != null) {
      try (ThreadLoop loop = new ThreadLoop("scopecast-file");
          Replica replica =
              new Replica(
                  new S2Grid(S2Grid.DEFAULT_LEVEL),
                  new MemoryStore(new SplittableRandom()),
                  loop,
                  Replica.Settings.DEFAULT)) {
        output.warnings(
            replica.apply(
                FeatureFile.read(
                        source.file, query instanceof Query.CellValue ? LayerKind.VALUES : null)
                    .asImport(source.name())));
        askAll(replica, query, positions);
      }
    } else {
      ManagedChannel channel = Channels.open(server.address());
      try (RemoteCell cell = new RemoteCell(channel, CallOptions.DEFAULT)) {
        askAll(cell, query, positions);
      } finally {
        channel.shutdownNow();
      }
    }
    return 0;
  }

  private void askAll(QueryApi api, Query query, List<Position> positions)
      throws InterruptedException {
    for (Position position : positions) {
      QueryReply reply = ask(api, new QueryRequest(query, position));
      long revision = reply.version().revision();
      output.result(
          () -> GeoJsonWriter.answer(reply.answer(), position, revision),
          () -> AnswerText.of(reply.answer(), position, revision));
    }
  }

  private QueryReply ask(QueryApi api, QueryRequest request) throws InterruptedException {
    CompletableFuture<QueryReply> reply = new CompletableFuture<>();
    api.query(request, Sink.of(reply::complete, reply::completeExceptionally));
    try {
      return reply.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw ServerOption.withHint(ScopecastException.of(requireNonNull(e.getCause())));
    } catch (TimeoutException e) {
      throw new ScopecastException(
          ScopecastException.Code.DEADLINE_EXCEEDED,
          server.address() + " gave no answer in " + TIMEOUT.toSeconds() + " s",
          e);
    }
  }
}
