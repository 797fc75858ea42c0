package io.scopecast.engine.cell;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.protocol.DataApi;
import io.scopecast.engine.protocol.LogUpdate;
import io.scopecast.engine.protocol.MessageSizes;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CellHostTest {
  private static final Position HOME = at(1, 1);
  static final MessageSizes TEN_BYTES =
      new MessageSizes() {
        @Override
        public int of(QueryReply reply) {
          return 10;
        }

        @Override
        public int of(Notice notice) {
          return 10;
        }
      };

  private final VirtualLoop loop = new VirtualLoop();
  private final Random random = new Random(1);
  private final Replica replica =
      new Replica(S2Grid.DEFAULT, new MemoryStore(random), loop, Replica.Settings.DEFAULT);
  private final Version start =
      replica
          .apply(
              new Edit.Import(
                  "sites", LayerKind.POINTS, List.of(site("home", 1, 1), site("far", 100, 50))))
          .version();

  private static final class Inbox<T> implements Sink<T> {
    final List<T> messages = new ArrayList<>();
    ScopecastException failure;
    boolean ready = true;

    @Override
    public void send(T message) {
      messages.add(message);
    }

    @Override
    public void fail(ScopecastException cause) {
      failure = cause;
    }

    @Override
    public boolean isReady() {
      return ready;
    }
  }

  private CellHost host(CellSettings settings) {
    CellHost host = new CellHost(S2Grid.DEFAULT, replica, loop, settings, TEN_BYTES, random);
    run(1);
    return host;
  }

  private Inbox<Notice> subscribe(CellHost host, Subscription subscription) {
    Inbox<Notice> inbox = new Inbox<>();
    host.subscribe(subscription, inbox);
    run(10);
    return inbox;
  }

  private void run(long millis) {
    loop.advance(Duration.ofMillis(millis));
  }

  private long put(double lon, double lat) {
    return replica.apply(Edit.put("sites", site(lon + "," + lat, lon, lat))).version().revision();
  }

  private static List<Invalidation> reports(Inbox<Notice> inbox) {
    return inbox.messages.stream()
        .map(notice -> notice instanceof Notice.Welcome welcome ? welcome.report() : notice)
        .map(notice -> ((Notice.Report) notice).invalidation())
        .toList();
  }

  /** Whether a subscriber that began at the start has been told of a change at a place. */
  private boolean toldOf(Inbox<Notice> inbox, Position place) {
    long held = start.revision();
    boolean told = false;
    for (Invalidation report : reports(inbox)) {
      assertThat(report.from()).as("the start of a report").isLessThanOrEqualTo(held);
      told |= report.since(Space.EARTH, held).in(1).stream().anyMatch(box -> box.contains(place));
      held = report.revision();
    }
    return told;
  }

  @Test
  void aSubscriberIsWelcomedAndThenHearsOfAnEditWithinAnInterval() {
    Inbox<Notice> inbox = subscribe(host(CellSettings.DEFAULT), new Subscription(HOME, start));
    assertThat(inbox.messages).singleElement().isInstanceOf(Notice.Welcome.class);
    assertThat(toldOf(inbox, at(2, 2))).isFalse();
    put(2, 2);
    run(1_000);
    assertThat(toldOf(inbox, at(2, 2))).isTrue();
  }

  @Test
  void aSubscriberHearsOnlyOfItsInterest() {
    Interest near =
        new Interest(
            List.of(
                new Interest.Part(
                    new View(1, Filter.any(), Projection.ALL),
                    Cover.of(Space.EARTH, List.of(new Box(0, 0, 3, 3)), 9),
                    true)),
            0);
    Inbox<Notice> inbox =
        subscribe(host(CellSettings.DEFAULT), new Subscription(HOME, start).with(near));
    put(2, 2);
    put(101, 51);
    run(1_000);
    assertThat(toldOf(inbox, at(2, 2))).isTrue();
    assertThat(toldOf(inbox, at(101, 51))).isFalse();
  }

  @Test
  void aSubscriberThatIsNotReadingIsSkippedAndMissesNothing() {
    CellHost host = host(CellSettings.DEFAULT);
    Inbox<Notice> inbox = subscribe(host, new Subscription(HOME, start));
    inbox.ready = false;
    put(2, 2);
    run(3_000);
    assertThat(inbox.messages).hasSize(1);
    assertThat(host.skippedReports()).isEqualTo(3);
    inbox.ready = true;
    run(1_000);
    assertThat(toldOf(inbox, at(2, 2))).isTrue();
  }

  @Test
  void aSubscriberFromBeforeTheRetainedLogIsReset() {
    CellHost host = host(CellSettings.DEFAULT.retaining(2));

    for (int i = 0; i < 20; i++) {
      put(2, i);
    }
    run(1_000);
    Inbox<Notice> inbox = subscribe(host, new Subscription(HOME, start));
    run(1_000);
    assertThat(reports(inbox)).startsWith(new Invalidation.Reset(start.revision() + 20));
  }

  @Test
  void cancellingTheLastSubscriptionFreesItsCell() {
    CellHost host = host(CellSettings.DEFAULT);
    Cancellable subscription = host.subscribe(new Subscription(HOME, start), new Inbox<>());
    run(10);
    assertThat(List.of(host.subscribers(), host.activeCells())).containsExactly(1, 1);
    subscription.cancel();
    run(1_000);
    assertThat(List.of(host.subscribers(), host.activeCells())).containsExactly(0, 0);
  }

  @Test
  void aCellOfAnotherShardIsRedirectedOnlyIfTheClientFollowsRedirects() {
    int owner = S2Grid.DEFAULT.locate(S2Grid.DEFAULT.cellAt(HOME)).group() % 2;
    List<String> addresses = List.of("first:9000", "second:9000");
    CellSettings usual = CellSettings.DEFAULT;
    CellHost other =
        host(
            new CellSettings(
                usual.reports(),
                usual.reportInterval(),
                usual.reportBytes(),
                usual.retainedRevisions(),
                usual.downlink(),
                new Sharding(addresses, 1 - owner),
                0));
    assertThat(subscribe(other, new Subscription(HOME, start, false, true, 0, null)).messages)
        .containsExactly(new Notice.Redirect(addresses.get(owner)));
    assertThat(subscribe(other, new Subscription(HOME, start)).messages)
        .singleElement()
        .isInstanceOf(Notice.Welcome.class);
  }

  @Test
  void drainingEndsSubscriptionsAndGoesOnAnsweringQueries() {
    CellHost host = host(CellSettings.DEFAULT);
    Inbox<Notice> before = subscribe(host, new Subscription(HOME, start));
    host.drain();
    Inbox<Notice> after = subscribe(host, new Subscription(HOME, start));
    Inbox<QueryReply> replies = new Inbox<>();
    host.query(new QueryRequest(Query.nearest("sites"), HOME), replies);
    run(10);
    assertThat(List.of(before.failure.code(), after.failure.code()))
        .containsOnly(ScopecastException.Code.UNAVAILABLE);
    assertThat(replies.messages.get(0).answer().features()).containsExactly(site("home", 1, 1));
  }

  @Test
  void aPositionOffTheEarthIsRefused() {
    CellHost host = host(CellSettings.DEFAULT);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> subscribe(host, new Subscription(new Position(1, 91), start)))
        .withMessageContaining("lat");
  }

  @Test
  void aSlowFirstCallDoesNotLeaveTheLogLookingOld() {
    DataApi slowAtFirst =
        new DataApi() {
          private Duration delay = Duration.ofSeconds(1);

          @Override
          public Cancellable follow(Version since, Sink<LogUpdate> updates) {
            Cancellable[] call = {Cancellable.NOTHING};
            loop.schedule(delay.toNanos(), () -> call[0] = replica.follow(since, updates));
            delay = Duration.ZERO;
            return () -> call[0].cancel();
          }

          @Override
          public Cancellable query(QueryRequest request, Sink<QueryReply> reply) {
            return replica.query(request, reply);
          }

          @Override
          public Cancellable locate(int grid, int cell, Version since, Sink<LocationReport> reply) {
            return replica.locate(grid, cell, since, reply);
          }
        };
    CellHost host =
        new CellHost(S2Grid.DEFAULT, slowAtFirst, loop, CellSettings.DEFAULT, TEN_BYTES, random);

    run(2_000);
    assertThat(host.staleness().orElseThrow()).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    run(6_000);
    assertThat(host.staleness().orElseThrow()).isLessThan(Duration.ofMillis(200));
  }
}
