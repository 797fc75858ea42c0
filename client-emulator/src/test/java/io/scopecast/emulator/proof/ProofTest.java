package io.scopecast.emulator.proof;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.client.Answer;
import io.scopecast.client.Geofence;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.FeatureChange;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.protocol.LogUpdate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProofTest {
  /** Any 80 go through every combination of report scheme, location scheme and scheduler. */
  private static final int HISTORIES = Integer.getInteger("scopecast.histories", 80);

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
            "data server crashed",
            "check confirmed",
            "service repeats answers",
            "check refuted",
            "older answer confirmed",
            "older answer refuted",
            "subscribed in place of checks",
            "interest changed",
            "view subscribed",
            "scope declined",
            "check ignored",
            "watch stale",
            "prefetch",
            "fence event by fix",
            "fence event by crossing",
            "fence event by edit",
            "fence event by timer");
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
    // Two histories at a time, since most sabotage shows in the first few.
    assertThat(
            IntStream.range(0, 12)
                .anyMatch(
                    pair ->
                        Proof.of(1 + 2L * pair, 2, sabotage, () -> {}).breaches().stream()
                            .anyMatch(
                                breach ->
                                    breach.promise() == promise
                                        && breach.detail().contains(detail))))
        .as("a breach of %s with '%s'", promise, detail)
        .isTrue();
  }

  private static Supplier<Sabotage> replying(UnaryOperator<QueryReply> change) {
    return () ->
        new Sabotage() {
          @Override
          public QueryReply reply(QueryRequest request, QueryReply reply) {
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
                    r.answer().withScope(Scope.EVERYWHERE),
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

  /** A cell that takes every interest, in a request or a subscription, to have other parts. */
  private static Supplier<Sabotage> misreading(UnaryOperator<Interest.Part> change) {
    UnaryOperator<Interest> misread =
        interest ->
            interest == null
                ? null
                : new Interest(interest.parts().stream().map(change).toList(), interest.maxBytes());
    return () ->
        new Sabotage() {
          @Override
          public QueryRequest request(QueryRequest request) {
            QueryRequest.Terms terms = request.terms();
            return request.with(
                new QueryRequest.Terms(
                    misread.apply(terms.interest()),
                    terms.check(),
                    terms.omitsScope(),
                    terms.radiusMeters()));
          }

          @Override
          public Subscription subscription(Subscription asked) {
            return asked.with(misread.apply(asked.interest()));
          }
        };
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void catchesACellThatConfirmsEveryCheck(boolean ofOlderAnswers) {
    assertCaught(
        Promise.SOUND,
        "wrong answer",
        () ->
            new Sabotage() {
              @Override
              public QueryReply reply(QueryRequest request, QueryReply reply) {
                QueryRequest.Check check = request.terms().check();
                return check == null || (check.layerId() == 0) != ofOlderAnswers
                    ? reply
                    : QueryReply.unchanged(request.position(), reply.version(), reply.ageNanos())
                        .withCatchUp(reply.catchUp());
              }
            });
  }

  @Test
  void catchesACellThatConfirmsChecksAsOfNow() {
    assertCaught(
        Promise.FRESH,
        "older than it says",
        () ->
            new Sabotage() {
              @Override
              public QueryReply reply(QueryRequest request, QueryReply reply) {
                return request.terms().check() == null
                    ? reply
                    : QueryReply.unchanged(request.position(), request.since(), 0);
              }
            });
  }

  @Test
  void catchesACellThatReportsOnlyPartOfARegion() {
    Supplier<Sabotage> narrow =
        misreading(
            part ->
                new Interest.Part(
                    part.view(), Cover.of(part.region().tiles().limit(1)), part.urgent()));
    assertCaught(Promise.NOTHING_MISSED, "left out", narrow);
    assertCaught(Promise.SOUND, "wrong answer", narrow);
  }

  @Test
  void catchesACellThatOverlooksTheSelectedPropertiesOfAView() {
    assertCaught(
        Promise.NOTHING_MISSED,
        "left out",
        misreading(
            part ->
                new Interest.Part(
                    new View(part.view().layerId(), part.view().filter(), Projection.of()),
                    part.region(),
                    part.urgent())));
  }

  @Test
  void catchesADataServerThatForgetsWhatAFeatureWas() {
    UnaryOperator<Change> forget =
        change ->
            new Change(
                change.layerId(),
                change.revision(),
                change.cover(),
                change.features().stream()
                    .map(f -> new FeatureChange(f.cover(), f.after(), f.after(), f.moved()))
                    .toList());
    Supplier<Sabotage> forgetful =
        () ->
            new Sabotage() {
              @Override
              public LogUpdate update(LogUpdate u) {
                return new LogUpdate(
                    u.lineage(),
                    u.from(),
                    u.revision(),
                    u.changes().stream().map(forget).toList(),
                    u.numberedAt(),
                    u.layers(),
                    u.clockNanos(),
                    u.vouchedAtNanos());
              }
            };
    assertCaught(Promise.NOTHING_MISSED, "left out", forgetful);
    assertCaught(Promise.SOUND, "wrong answer", forgetful);
  }

  @Test
  void catchesACellThatKeepsASubscribersFirstInterest() {
    assertCaught(
        Promise.NOTHING_MISSED,
        "left out",
        () ->
            new Sabotage() {
              final Map<Position, Interest> first = new HashMap<>();

              @Override
              public Subscription subscription(Subscription asked) {
                return asked.with(first.computeIfAbsent(asked.position(), at -> asked.interest()));
              }
            });
  }

  @Test
  void catchesACellThatStartsAnInterestAtItsWelcome() {
    Supplier<Sabotage> late =
        () ->
            new Sabotage() {
              @Override
              public Notice notice(Notice notice, long clock) {
                if (notice instanceof Notice.Welcome w
                    && w.keepsToInterest()
                    && w.report().invalidation() instanceof ChangeList missed) {
                  Notice.Report none =
                      new Notice.Report(
                          ChangeList.empty(missed.from(), missed.revision()),
                          w.report().vouchedAtNanos());
                  return new Notice.Welcome(
                      w.cell(),
                      w.location(),
                      w.epoch(),
                      w.clockNanos(),
                      w.intervalNanos(),
                      w.quietNanos(),
                      true,
                      w.handoffsOptional(),
                      none);
                }
                return notice;
              }
            };
    assertCaught(Promise.NOTHING_MISSED, "left out", late);
    assertCaught(Promise.SOUND, "wrong answer", late);
  }

  @Test
  void catchesACellThatLetsUrgentChangesWait() {
    assertCaught(
        Promise.PROMPT,
        "the watch of",
        misreading(part -> new Interest.Part(part.view(), part.region(), false)));
  }

  @Test
  void catchesAClientThatNeverUnsubscribes() {
    assertCaught(
        Promise.SILENT,
        "had traffic",
        () ->
            new Sabotage() {
              @Override
              public boolean unsubscribes() {
                return false;
              }
            });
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
  void catchesAGeofenceThatKeepsItsExitsToItself() {
    Supplier<Sabotage> silent =
        () ->
            new Sabotage() {
              @Override
              public Geofence.Event event(Geofence.Event event) {
                return event.kind() == Geofence.Kind.EXIT ? null : event;
              }
            };
    assertCaught(Promise.FENCES, "a wrong event", silent);
    assertCaught(Promise.PROMPT, "the geofence of", silent);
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
