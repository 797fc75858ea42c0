package io.scopecast.emulator.proof;

import io.scopecast.client.Answer;
import io.scopecast.core.data.MemoryStore;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.query.Query;
import org.jspecify.annotations.Nullable;

/** Breaks the system on purpose, to show that the checkers notice. By default it breaks nothing. */
interface Sabotage {
  Sabotage NONE = new Sabotage() {};

  /** What a cell sends in place of a notice. */
  default Notice notice(Notice notice, long cellClockNanos) {
    return notice;
  }

  /** What a cell sends in place of a reply; null for nothing. */
  default @Nullable QueryReply reply(QueryReply reply) {
    return reply;
  }

  /** What a client gives in place of an answer. */
  default Answer answer(int client, Query query, Answer answer) {
    return answer;
  }

  /** What is on the disk after a crash. */
  default MemoryStore afterCrash(MemoryStore disk, MemoryStore lastBackup) {
    return disk;
  }
}
