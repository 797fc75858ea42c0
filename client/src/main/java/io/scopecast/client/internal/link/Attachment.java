package io.scopecast.client.internal.link;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.internal.Alarm;
import io.scopecast.client.internal.LockedLoop;
import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Savings;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.ClientPosition;
import io.scopecast.client.internal.cache.KnownCells;
import io.scopecast.client.internal.cache.Watermark;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.Version;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.space.Position;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the subscription that a client needs, or none: at the pace of its {@link Demand}, for its
 * {@link Interests}, in the cell of its {@link Handoffs} and over its {@link Link}. Its methods and
 * callbacks run under the client's lock.
 */
public final class Attachment implements ReportStream.Observer {
  /** Hears of the changes that pending queries wait for. */
  public interface Observer {
    /** Whatever queries were sent are abandoned. */
    void onDetached(boolean handingOff);

    /** The service will not take the client's token, which waiting does not mend. */
    void onRefused(ScopecastException refusal);

    boolean wantsScopeNumbers();

    /** Queries may be sent again, or the watermark has moved or been vouched for. */
    void onProgress();
  }

  /** The parts of a client that decide on its subscription. */
  public record Parts(
      Motion motion,
      Watermark watermark,
      Link link,
      Demand demand,
      Interests interests,
      Savings savings) {}

  private final Setup setup;
  private final LockedLoop loop;
  private final Motion motion;
  private final Watermark watermark;
  private final Link link;
  private final Demand demand;
  private final Interests interests;
  private final Savings savings;
  private final Observer observer;
  private final Handoffs handoffs;
  private final Alarm lapse;

  private @Nullable ReportStream stream;
  private long intervalNanos;

  /** Set from a handoff, or the news of another epoch, until the next welcome. */
  private boolean queriesWait;

  public Attachment(Setup setup, LockedLoop loop, Parts parts, Observer observer) {
    this.setup = setup;
    this.loop = loop;
    this.motion = parts.motion();
    this.watermark = parts.watermark();
    this.link = parts.link();
    this.demand = parts.demand();
    this.interests = parts.interests();
    this.savings = parts.savings();
    this.observer = observer;
    this.handoffs = new Handoffs(setup, motion);
    this.lapse = new Alarm(loop, this::review);
  }

  /** Whether it has a subscription, or one on its way. */
  public boolean isSubscribed() {
    return stream != null;
  }

  /** Whether queries may be sent now. */
  public boolean isOpen() {
    return link.isUp() && !queriesWait && (isWelcomed() || !setup.broadcast());
  }

  public KnownCells knownCells() {
    return handoffs.knownCells();
  }

  public ClientPosition locate(Position somewhere) {
    return new ClientPosition(somewhere, handoffs.knownCells());
  }

  public void onMove() {
    if (stream == null ? setup.broadcast() : handoffs.isDue()) {
      review();
    }
  }

  /** Subscribes, subscribes anew or stops, as the client's needs now call for. */
  public void review() {
    if (!link.isUp() || !motion.isPlaced()) {
      return;
    }
    long now = loop.nanoTime();
    StalenessBound pace = demand.pace(now);
    if (pace == null) {
      stop();
      return;
    }
    if (stream == null) {
      interests.reconsider();
      subscribe(pace, handoffs.isDue(), 0);
    } else if (stream.isWelcomed() && (handoffs.isDue() || !suits(stream, pace))) {
      subscribe(pace, handoffs.isDue(), stream.silenceNanos());
    }
    lapse.ringBy(demand.lapsesAt(now));
  }

  /** Hands off before the margin is crossed if a subscriber is surely in a cell new to it. */
  public boolean handOffIfUnlocated() {
    StalenessBound pace = demand.pace(loop.nanoTime());
    boolean unlocated = pace != null && isWelcomed() && handoffs.isUnlocated();
    if (unlocated) {
      subscribe(requireNonNull(pace), true, requireNonNull(stream).silenceNanos());
    }
    return unlocated;
  }

  /** Asks for every report, to learn whether the service is alive. A call has waited this long. */
  public void doubt(long waitedNanos) {
    if (link.isUp() && (stream == null || stream.isSlowToNotice())) {
      subscribe(StalenessBound.STRICT, handoffs.isDue(), waitedNanos);
    }
  }

  /** A query has been answered. */
  public void onReply() {
    link.onHeard(stream == null);
    if (stream != null) {
      stream.forgiveEarlierSilence();
    }
  }

  /** Only a welcome can carry the cache into another epoch. */
  public void onEpochChange(ScopecastException cause) {
    queriesWait = true;
    link.onFailure(cause);
  }

  public void stop() {
    lapse.cancel();
    if (stream != null) {
      stream.cancel();
      stream = null;
    }
  }

  @Override
  public void onNotice(Notice notice) {
    ReportStream from = requireNonNull(stream);
    if (notice instanceof Notice.Redirect redirect) {
      link.route().onRedirect(redirect.address());
      stop();
      observer.onDetached(false);
      review();
    } else if (notice instanceof Notice.Welcome welcome) {
      onWelcome(from, welcome);
    } else if (notice instanceof Notice.Renumbered renumbered) {
      handoffs.onRenumbered(renumbered.location());
    } else if (notice instanceof Notice.Report report) {
      watermark.advance(report.invalidation(), from.interest());
      watermark.vouch(from.vouchedAt(report));
      link.onHeard(true);
      if (demand.isOptional(loop.nanoTime())) {
        savings.onReport(report.invalidation());
      }
    }
    observer.onProgress();
  }

  @Override
  public void onFailure(ScopecastException cause) {
    if (cause.code() == ScopecastException.Code.UNAUTHENTICATED
        || cause.code() == ScopecastException.Code.PERMISSION_DENIED) {
      observer.onRefused(cause);
    }
    link.onFailure(cause);
  }

  @Override
  public void onStall(ScopecastException cause) {
    link.onSilence(cause);
  }

  @Override
  public void onExpiry() {
    stop();
    if (setup.broadcast()) {
      observer.onDetached(false);
    }
    review();
  }

  private boolean isWelcomed() {
    return stream != null && stream.isWelcomed();
  }

  private boolean suits(ReportStream current, StalenessBound pace) {
    Interest named = current.request.interest();
    boolean ignored = named != null && current.interest() == null;
    return current.request.quietNanos() == pace.quietNanos()
        && (ignored || Objects.equals(named, interests.ofSubscriber()));
  }

  /**
   * The new subscription starts at the watermark, so nothing is lost between it and the old one.
   */
  private void subscribe(StalenessBound pace, boolean handingOff, long silenceNanos) {
    stop();
    if (handingOff) {
      queriesWait = true;
      observer.onDetached(true);
    }
    long now = loop.nanoTime();
    Subscription request =
        new Subscription(
            handoffs.nextPosition(handingOff),
            watermark.version(),
            observer.wantsScopeNumbers(),
            link.route().followsRedirect(now),
            pace.quietNanos(),
            interests.ofSubscriber());
    if (demand.isOptional(now)) {
      savings.onSubscribe();
    }
    setup.listener().onSubscribe();
    stream = new ReportStream(setup, loop, request, pace, intervalNanos, this);
    stream.open(link, silenceNanos);
    lapse.ringBy(demand.lapsesAt(now));
  }

  private void onWelcome(ReportStream from, Notice.Welcome welcome) {
    Version before = watermark.version();
    boolean newEpoch = before != null && before.epoch() != welcome.epoch();
    if (newEpoch) {
      observer.onDetached(false);
      // The welcome speaks for the version that it was given, and answers have since moved past
      // that.
      if (!requireNonNull(before).equals(from.request.since())) {
        queriesWait = true;
        stop();
        review();
        return;
      }
    }
    handoffs.onWelcome(welcome, newEpoch);
    link.route().onWelcome();
    link.onHeard(false);
    queriesWait = false;
    intervalNanos = welcome.intervalNanos();
    watermark.enter(welcome.epoch(), welcome.report().invalidation(), from.interest());
    watermark.vouch(from.vouchedAt(welcome.report()));
    // The client may have moved on while it waited for the welcome.
    onMove();
  }
}
