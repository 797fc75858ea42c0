package io.scopecast.emulator.study;

import io.scopecast.core.Version;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.LogUpdate;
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
  public Cancellable locate(int grid, int cell, Version since, Sink<LocationReport> reply) {
    return replica.locate(grid, cell, since, reply);
  }
}
