package io.scopecast.engine.protocol;

import io.scopecast.core.Version;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.QueryApi;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import org.jspecify.annotations.Nullable;

/** A data server, as cell services see it. */
public interface DataApi extends QueryApi {
  /** Streams the log after {@code since}, or all that is retained if it does not continue there. */
  Cancellable follow(@Nullable Version since, Sink<LogUpdate> updates);

  /** Gives a cell's location report with its scope numbers, as of {@code since} or later. */
  Cancellable locate(int grid, int cell, Version since, Sink<LocationReport> reply);
}
