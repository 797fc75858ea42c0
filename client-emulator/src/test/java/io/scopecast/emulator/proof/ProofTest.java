package io.scopecast.emulator.proof;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.client.Answer;
import io.scopecast.core.data.MemoryStore;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.report.ChangeList;
import io.scopecast.core.scope.Scope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProofTest {
  /** Twice through every combination of report scheme, location scheme and scheduler. */
  private static final int HISTORIES = 160;

  @Test
  void noPromiseIsBrokenAndTheHardCasesAreReached() {
    Proof proof = Proof.of(1, HISTORIES, () -> {});
    assertThat(proof.breaches()).isEmpty();
    assertThat(proof.tally())
        .containsKeys(
            "hit",
            "invalidation",
            "handoff",
            "partial answer",
            "reset",
            "restore",
            "redirect",
            "renumbering",
            "report lost",
            "answer ahead of reports",
            "query resubmitted",
            "stream stalled",
            "data server crashed");
  }

  @Test
  void aSeedReplaysExactly() {
    List<String> first = new ArrayList<>();
    List<String> second = new ArrayList<>();
    Proof.replay(77, first::add);
    Proof.replay(77, second::add);
    assertThat(first).hasSizeGreaterThan(100).isEqualTo(second);
  }

  private static void assertCaught(Promise promise, String detail, Supplier<Sabotage> sabotage) {
    assertThat(Proof.of(1, 24, sabotage, () -> {}).breaches())
        .anyMatch(breach -> breach.promise() == promise && breach.detail().contains(detail));
  }

  private static Supplier<Sabotage> replying(UnaryOperator<QueryReply> change) {
    return () ->
        new Sabotage() {
          @Override
          public QueryReply reply(QueryReply reply) {
            return change.apply(reply);
          }
        };
  }

  private static Supplier<Sabotage> reporting(BiFunction<Notice.Report, Long, Notice> change) {
    return () ->
        new Sabotage() {
          @Override
          public Notice notice(Notice notice, long clock) {
            return notice instanceof Notice.Report report ? change.apply(report, clock) : notice;
          }
        };
  }

  @Test
  void catchesACellThatWidensScopes() {
    assertCaught(
        Promise.SOUND,
        "wrong answer",
        replying(
            r ->
                new QueryReply(
                    r.layerId(),
                    new ScopedAnswer(
                        r.answer().features(), Scope.EVERYWHERE, r.answer().reach(), null),
                    r.pages(),
                    r.version(),
                    r.ageNanos(),
                    r.catchUp())));
  }

  @Test
  void catchesACellThatLeavesChangesOut() {
    Supplier<Sabotage> forgetful =
        reporting(
            (report, clock) ->
                new Notice.Report(
                    new ChangeList(
                        report.invalidation().from(), report.invalidation().revision(), List.of()),
                    report.vouchedAtNanos()));
    assertCaught(Promise.NOTHING_MISSED, "left out", forgetful);
    assertCaught(Promise.SOUND, "wrong answer", forgetful);
  }

  @Test
  void catchesACellThatVouchesWithoutItsDataServer() {
    assertCaught(
        Promise.FRESH,
        "older than it says",
        reporting((report, clock) -> new Notice.Report(report.invalidation(), clock)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"back in revision", "older than the caller allowed"})
  void catchesAClientThatRepeatsOldAnswers(String detail) {
    assertCaught(
        Promise.FRESH,
        detail,
        () ->
            new Sabotage() {
              final Map<List<?>, Answer> earlier = new HashMap<>();

              @Override
              public Answer answer(int client, Query query, Answer answer) {
                Answer old =
                    requireNonNullElse(earlier.put(List.of(client, query), answer), answer);
                return new Answer(
                    old.features(),
                    old.scope(),
                    old.position(),
                    old.version(),
                    Duration.ofDays(1),
                    true,
                    old.missing());
              }
            });
  }

  @Test
  void catchesAStoreThatAcknowledgesBeforeItWrites() {
    assertCaught(
        Promise.DURABLE,
        "came back at revision",
        () ->
            new Sabotage() {
              @Override
              public MemoryStore afterCrash(MemoryStore disk, MemoryStore lastBackup) {
                return lastBackup.copy();
              }
            });
  }

  @Test
  void catchesACellThatNeverAnswers() {
    assertCaught(Promise.RECOVERS, "did not recover", replying(reply -> null));
  }
}
