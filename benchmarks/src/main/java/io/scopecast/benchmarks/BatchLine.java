package io.scopecast.benchmarks;

import io.grpc.ManagedChannel;
import io.scopecast.auth.Credentials;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.QueryBatchRequest;
import io.scopecast.wire.Channels;
import io.scopecast.wire.QuestionCodec;
import io.scopecast.wire.ScopeCodec;
import java.time.Duration;
import java.util.List;

/** One connection to a cell service, with a call for each pipeline. */
final class BatchLine implements Contender.Line {
  private final ManagedChannel channel;
  private final io.scopecast.v1.QueryRequest template;

  BatchLine(String address, Query query) {
    channel = Channels.open(address, Credentials.NONE);
    template = QuestionCodec.encode(query).build();
  }

  @Override
  public List<String> ask(List<Position> positions) {
    QueryBatchRequest.Builder batch = QueryBatchRequest.newBuilder();
    positions.forEach(
        position ->
            batch.addQueries(template.toBuilder().setPosition(ScopeCodec.encode(position))));
    return CellServiceGrpc.newBlockingStub(channel)
        .withDeadlineAfter(Duration.ofMinutes(1))
        .queryBatch(batch.build())
        .getResponsesList()
        .stream()
        .map(StreamLine::idsIn)
        .toList();
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }
}
