package io.scopecast.emulator.study;

import io.scopecast.core.Version;
import io.scopecast.core.data.Replica;
import io.scopecast.core.protocol.DataApi;
import io.scopecast.core.protocol.LogUpdate;
import io.scopecast.core.protocol.QueryApi;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.protocol.Sink;
import io.scopecast.core.scope.Location;
import io.scopecast.core.time.Cancellable;
import org.jspecify.annotations.Nullable;

/** A replica whose queries take a detour: through another index, a disk model, or a filter. */
record ModelServer(Replica replica, QueryApi queries) implements DataApi {
  @Override
  public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
    return queries.query(request, reply);
  }

  @Override
  public Cancellable follow(@Nullable Version since, Sink<LogUpdate> updates) {
    return replica.follow(since, updates);
  }

  @Override
  public Cancellable locate(int grid, int cell, Version since, Sink<Location> reply) {
    return replica.locate(grid, cell, since, reply);
  }
}
