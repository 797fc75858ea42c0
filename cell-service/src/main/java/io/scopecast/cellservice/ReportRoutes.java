package io.scopecast.cellservice;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.engine.cell.CellHost;
import io.scopecast.formats.GeoJsonWriter;
import io.scopecast.serving.EventStream;
import io.scopecast.serving.HttpApi;
import io.scopecast.serving.HttpCall;
import io.scopecast.serving.Right;
import io.scopecast.wire.Millis;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Streams a cell's reports as server-sent events. */
@Singleton
final class ReportRoutes {
  private record Written(Notice.Report report, Version since, String event) {}

  private final CellHost host;
  private final NoticeMeters meters;

  /** A broadcast hands the same report to one subscriber after another. */
  private volatile @Nullable Written last;

  ReportRoutes(CellHost host, NoticeMeters meters) {
    this.host = host;
    this.meters = meters;
  }

  void install(@Observes Router router, HttpApi api) {
    api.serve(router, "reports", call -> subscribe(call, api.events(call)));
  }

  private void subscribe(HttpCall call, EventStream events) {
    Version since =
        call.header("Last-Event-ID")
            .or(() -> call.parameter("since"))
            .map(VersionText::parse)
            .orElse(null);
    long quietNanos =
        TimeUnit.MILLISECONDS.toNanos(call.count("quiet_interval_millis", 1, Integer.MAX_VALUE));
    Subscription subscription =
        new Subscription(call.position(), since, false, false, quietNanos, InterestText.of(call));
    call.onEnd(
        host.limitedTo(call.caller().layers(Right.QUERY))
                .subscribe(subscription, new Listener(events, since))
            ::cancel);
  }

  @SuppressWarnings("ReferenceEquality")
  private String event(Notice.Report report, Version since, Version reached) {
    Written written = last;
    if (written == null || written.report() != report || !written.since().equals(since)) {
      JsonNode json = json(report, since.revision());
      written =
          new Written(report, since, EventStream.event("report", VersionText.of(reached), json));
      last = written;
    }
    return written.event();
  }

  private static ObjectNode json(Notice.Report report, long since) {
    ObjectNode json = InvalidationJson.of(report.invalidation(), since);
    long vouchedAt = report.vouchedAtNanos();
    return json.put(
        "vouched_at_millis", vouchedAt == EventLoop.NEVER ? null : Millis.down(vouchedAt));
  }

  private final class Listener implements Sink<Notice> {
    private final EventStream events;
    private @Nullable Version reached;

    Listener(EventStream events, @Nullable Version since) {
      this.events = events;
      this.reached = since;
    }

    @Override
    public void send(Notice notice) {
      String event =
          notice instanceof Notice.Welcome welcome ? greet(welcome) : tell((Notice.Report) notice);
      meters.record(notice, event.length());
      events.send(event);
    }

    @Override
    public void fail(ScopecastException failure) {
      events.fail(failure);
    }

    @Override
    public boolean isReady() {
      return events.isReady();
    }

    private String greet(Notice.Welcome welcome) {
      Version head = new Version(welcome.epoch(), welcome.report().invalidation().revision());
      PolygonScope boundary = welcome.cell().boundary();
      ObjectNode json =
          json(welcome.report(), requireNonNullElse(reached, head).revision())
              .put("epoch", VersionText.ofEpoch(head.epoch()))
              .put("clock_millis", Millis.up(welcome.clockNanos()))
              .put("report_interval_millis", Millis.up(welcome.intervalNanos()))
              .put("quiet_interval_millis", Millis.up(welcome.quietNanos()))
              .put("handoffs_optional", welcome.handoffsOptional())
              .set("cell", GeoJsonWriter.scope(boundary, boundary.frame().origin()));
      reached = head;
      return EventStream.event("welcome", VersionText.of(head), json);
    }

    private String tell(Notice.Report report) {
      Version since = requireNonNull(reached);
      reached = new Version(since.epoch(), report.invalidation().revision());
      return event(report, since, reached);
    }
  }
}
