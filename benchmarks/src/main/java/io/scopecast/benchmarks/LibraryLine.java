package io.scopecast.benchmarks;

import io.grpc.ManagedChannel;
import io.scopecast.auth.Credentials;
import io.scopecast.client.Answer;
import io.scopecast.client.Scopecast;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.wire.Channels;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * One connection, shared by clients of the public library whose caches are off. A client is in one
 * place at a time, so a pipeline takes as many clients as it has queries.
 */
final class LibraryLine implements Contender.Line {
  private final ManagedChannel channel;
  private final Query query;
  private final List<Scopecast> clients = new ArrayList<>();

  LibraryLine(String address, Query query) {
    this.channel = Channels.open(address, Credentials.NONE);
    this.query = query;
    for (int i = 0; i < Load.PIPELINE; i++) {
      clients.add(Scopecast.builder().cacheBytes(0).connect(address, same -> channel));
    }
  }

  @Override
  public List<String> ask(List<Position> positions) {
    List<CompletableFuture<Answer>> answers = new ArrayList<>(positions.size());
    for (int i = 0; i < positions.size(); i++) {
      clients.get(i).moveTo(positions.get(i));
      answers.add(clients.get(i).askAsync(query));
    }
    return answers.stream()
        .map(
            answer ->
                answer.join().features().stream().map(Feature::id).collect(Collectors.joining(",")))
        .toList();
  }

  @Override
  public void close() {
    clients.forEach(Scopecast::close);
    channel.shutdownNow();
  }
}
