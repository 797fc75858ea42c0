package io.scopecast.emulator.proof;

import io.scopecast.client.Answer;
import io.scopecast.client.Geofence;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.query.Query;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.protocol.LogUpdate;
import org.jspecify.annotations.Nullable;

/** Breaks the system on purpose, to show that the checkers notice. By default it breaks nothing. */
interface Sabotage {
  Sabotage NONE = new Sabotage() {};

  /** What a cell takes a request to be. */
  default QueryRequest request(QueryRequest request) {
    return request;
  }

  /** What a cell takes a subscription to be. */
  default Subscription subscription(Subscription subscription) {
    return subscription;
  }

  /** Whether a client's cancelling a subscription ends it. */
  default boolean unsubscribes() {
    return true;
  }

  /** What a data server sends in place of a stretch of its log. */
  default LogUpdate update(LogUpdate update) {
    return update;
  }

  /** What a cell sends in place of a notice. */
  default Notice notice(Notice notice, long cellClockNanos) {
    return notice;
  }

  /** What a cell sends in place of a reply; null for nothing. */
  default @Nullable QueryReply reply(QueryRequest request, QueryReply reply) {
    return reply;
  }

  /** What a client gives in place of an answer. */
  default Answer answer(int client, Query query, Answer answer) {
    return answer;
  }

  /** What a client's geofence tells in place of an event; null for nothing. */
  default Geofence.@Nullable Event event(Geofence.Event event) {
    return event;
  }

  /** What is on the disk after a crash. */
  default MemoryStore afterCrash(MemoryStore disk, MemoryStore lastBackup) {
    return disk;
  }
}
