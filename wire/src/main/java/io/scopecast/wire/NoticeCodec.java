package io.scopecast.wire;

import io.scopecast.core.internal.cell.Cell;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.v1.SubscribeRequest;
import io.scopecast.v1.SubscribeResponse;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Subscriptions, welcomes and reports on the wire. */
public final class NoticeCodec {
  private NoticeCodec() {}

  public static SubscribeRequest encode(Subscription subscription) {
    var message =
        SubscribeRequest.newBuilder()
            .setPosition(ScopeCodec.encode(subscription.position()))
            .setWantsScopeNumbers(subscription.wantsScopeNumbers())
            .setFollowsRedirect(subscription.followsRedirect())
            .setQuietIntervalMillis(Millis.down(subscription.quietNanos()));
    if (subscription.interest() != null) {
      message.setInterest(InterestCodec.encode(subscription.interest()));
    }
    if (subscription.since() != null) {
      message.setSince(LogCodec.encode(subscription.since()));
    }
    return message.build();
  }

  public static SubscribeResponse encode(Notice notice) {
    var message = SubscribeResponse.newBuilder();
    if (notice instanceof Notice.Welcome welcome) {
      message.setWelcome(
          io.scopecast.v1.Welcome.newBuilder()
              .setCell(encodeCell(welcome.cell()))
              .setLocation(LocationCodec.encode(welcome.location()))
              .setEpoch(welcome.epoch())
              .setClockMillis(Millis.up(welcome.clockNanos()))
              .setReportIntervalMillis(Millis.up(welcome.intervalNanos()))
              .setQuietIntervalMillis(Millis.up(welcome.quietNanos()))
              .setKeepsToInterest(welcome.keepsToInterest())
              .setHandoffsOptional(welcome.handoffsOptional())
              .setReport(encodeReport(welcome.report())));
    } else if (notice instanceof Notice.Renumbered renumbered) {
      message.setRenumbered(LocationCodec.encode(renumbered.location()));
    } else if (notice instanceof Notice.Redirect redirect) {
      message.setRedirect(redirect.address());
    } else {
      message.setReport(encodeReport((Notice.Report) notice));
    }
    return message.build();
  }

  public static Subscription decode(SubscribeRequest message) {
    return new Subscription(
        ScopeCodec.decodeRequired(message.hasPosition(), message.getPosition()),
        message.hasSince() ? LogCodec.decode(message.getSince()) : null,
        message.getWantsScopeNumbers(),
        message.getFollowsRedirect(),
        TimeUnit.MILLISECONDS.toNanos(message.getQuietIntervalMillis()),
        message.hasInterest() ? InterestCodec.decode(message.getInterest()) : null);
  }

  /** The notice, or null if it is of a kind that a later release added. */
  public static @Nullable Notice decode(SubscribeResponse message) {
    return switch (message.getKindCase()) {
      case WELCOME -> decodeWelcome(message.getWelcome());
      case REPORT -> decodeReport(message.getReport());
      case RENUMBERED -> new Notice.Renumbered(LocationCodec.decode(message.getRenumbered()));
      case REDIRECT -> new Notice.Redirect(message.getRedirect());
      case KIND_NOT_SET -> null;
    };
  }

  public static Cell decodeCell(io.scopecast.v1.Cell cell, int number) {
    return new Cell(
        number, ScopeCodec.decodePolygon(cell.getBoundary()), cell.getHandoffMarginMeters());
  }

  public static io.scopecast.v1.Cell encodeCell(Cell cell) {
    return io.scopecast.v1.Cell.newBuilder()
        .setBoundary(ScopeCodec.encodePolygon(cell.boundary()))
        .setHandoffMarginMeters((float) cell.handoffMargin())
        .build();
  }

  public static io.scopecast.v1.Report encodeReport(Notice.Report report) {
    var message =
        io.scopecast.v1.Report.newBuilder().setInvalidation(LogCodec.encode(report.invalidation()));
    if (report.vouchedAtNanos() != EventLoop.NEVER) {
      message.setVouchedAtMillis(Millis.down(report.vouchedAtNanos()));
    }
    return message.build();
  }

  private static Notice.Welcome decodeWelcome(io.scopecast.v1.Welcome welcome) {
    return new Notice.Welcome(
        decodeCell(welcome.getCell(), welcome.getLocation().getCell()),
        LocationCodec.decode(welcome.getLocation()),
        welcome.getEpoch(),
        Millis.toNanos(welcome.getClockMillis()),
        Millis.toNanos(welcome.getReportIntervalMillis()),
        Millis.toNanos(welcome.getQuietIntervalMillis()),
        welcome.getKeepsToInterest(),
        welcome.getHandoffsOptional(),
        decodeReport(welcome.getReport()));
  }

  private static Notice.Report decodeReport(io.scopecast.v1.Report report) {
    return new Notice.Report(
        LogCodec.decode(report.getInvalidation()),
        report.hasVouchedAtMillis()
            ? Millis.toNanos(report.getVouchedAtMillis())
            : EventLoop.NEVER);
  }
}
