package io.scopecast.benchmarks;

import io.scopecast.core.space.Position;
import java.sql.SQLException;
import java.util.List;

/** A server that answers one kind of query. */
interface Contender {
  Line connect() throws Exception;

  /** One connection, for one thread. */
  interface Line extends AutoCloseable {
    /**
     * Sends all the queries before it waits for any answer.
     *
     * @return for each position, the ids in its answer, in order and joined by commas
     */
    List<String> ask(List<Position> positions) throws Exception;

    @Override
    void close() throws SQLException;
  }
}
