package io.scopecast.client;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Hears what a client does, to count it. Its methods run on any thread, some under the client's
 * lock: they must be quick, and must not call the client. What they throw is logged.
 */
public interface ClientListener {
  /** A call was answered, {@code nanos} after it was asked. */
  default void onAnswer(Query query, Answer answer, long nanos) {}

  /** A query is going to a server for the first time. */
  default void onMiss(Query query, MissCause cause) {}

  /**
   * A query was sent to a server: for a call, a watch or a prefetch, for the first time or again.
   * Checks are not counted here.
   */
  default void onRequest(Query query) {}

  /**
   * A server was asked whether a cached answer is still true. If it is not, the reply has the new
   * one.
   */
  default void onCheck(Query query) {}

  /**
   * A server answered a query that was sent because a reported change might have altered the cached
   * answer. That was needless if the answer and its scope were the same.
   */
  default void onRefetch(Query query, boolean needless) {}

  /**
   * The client subscribed: for the first time, in another cell, or for another interest or pace.
   */
  default void onSubscribe() {}

  /** Changes to the data took this many answers out of the cache. */
  default void onInvalidated(int answers) {}

  /** The whole cache was dropped, because what had changed could not be told. */
  default void onReset() {}

  default void onHandoff() {}

  /** A handoff came before the answer to a query, for the first time or again. */
  default void onCrossing(Query query, int handoffs) {}

  /**
   * A move changed the answer to a watched query; the new one was in hand, or had to be fetched.
   */
  default void onScopeCrossing(Query query, boolean inHand) {}

  /** Something is amiss that the client can work around, such as a damaged cache file. */
  default void onWarning(String message) {
    Logger.getLogger(Scopecast.class.getName()).log(Level.WARNING, message);
  }

  /** A cell value came with its cells in this form. */
  default void onCellScope(LocationScheme scheme) {}

  /** A cell service failed, or could not be reached. The client will try again if it needs to. */
  default void onDisconnect(ScopecastException cause) {}

  /** The size of gRPC messages sent, with their five-byte prefixes. */
  default void onBytesSent(long bytes) {}

  /** The size of gRPC messages received, with their five-byte prefixes. */
  default void onBytesReceived(long bytes) {}
}
