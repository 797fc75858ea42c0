package io.scopecast.client.internal.call;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Savings;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.StalenessBound;
import io.scopecast.client.internal.cache.ClientPosition;
import io.scopecast.client.internal.cache.Lookup;
import io.scopecast.client.internal.cache.ScopeCache;
import io.scopecast.client.internal.cache.Watermark;
import io.scopecast.client.internal.link.Attachment;
import io.scopecast.client.internal.link.Interests;
import io.scopecast.core.Version;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.core.space.Velocity;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The client's side of one query or check: what the request says of the cache, and how the reply
 * moves it. Callers hold the client's lock.
 */
final class Exchanges {
  // Fixes that come quicker than this are no receiver's, and a longer burst of calls is no one
  // fix's. The application is filling its cache, and wants the scopes whatever they cost.
  private static final long MIN_NANOS_BETWEEN_FIXES = Duration.ofMillis(500).toNanos();
  private static final long BURST_GAP_NANOS = Duration.ofMillis(100).toNanos();
  private static final int MAX_CALLS_PER_FIX = 5;

  private static final int MAX_WARNINGS_REMEMBERED = 64;

  /** A request that is under way, with the version that the client held when it sent it. */
  record Sent(
      QueryRequest request,
      @Nullable Version held,
      long at,
      boolean isRefetch,
      boolean spellsOutInterest) {}

  private final Setup setup;
  private final Motion motion;
  private final ScopeCache cache;
  private final Watermark watermark;
  private final Interests interests;
  private final Savings savings;

  /** The warnings that the listener has heard, with the one that came longest ago first. */
  private final Set<String> warned = new LinkedHashSet<>();

  private @Nullable Interest lastInterest;
  private long activeAt = EventLoop.NEVER;
  private int burst;

  /** Whether the application has shown that it wants the cache when there is no network. */
  private boolean usedOffline;

  Exchanges(Setup setup, ScopeCache cache, Attachment.Parts parts) {
    this.setup = setup;
    this.cache = cache;
    this.usedOffline = setup.savesCache();
    this.motion = parts.motion();
    this.watermark = parts.watermark();
    this.interests = parts.interests();
    this.savings = parts.savings();
  }

  void onOfflineUse() {
    usedOffline = true;
  }

  private boolean isLikeAPoll(PendingQuery call, long now) {
    burst = now - activeAt < BURST_GAP_NANOS ? Math.min(burst, MAX_CALLS_PER_FIX) + 1 : 1;
    activeAt = now;
    return call.purpose == Purpose.CALL
        && call.freshness.mode() == StalenessBound.Mode.BOUNDED
        && !setup.broadcast()
        && setup.cacheBytes() > 0
        && motion.nanosBetweenFixes() >= MIN_NANOS_BETWEEN_FIXES
        && burst <= MAX_CALLS_PER_FIX;
  }

  Sent begin(PendingQuery call, ClientPosition here, boolean subscribed, long now) {
    call.lookup.dependencies().forEach(interests::require);
    Interest interest =
        subscribed ? interests.ofSubscriber() : interests.ofChecker(cache.removals());
    if (call.spentBytes == 0) {
      call.likeAPoll = isLikeAPoll(call, now);
    }
    boolean thrifty = savings.isInDebt() && !call.fetched && call.likeAPoll;
    Lookup.Ask ask = call.lookup.ask(here, interest, thrifty);
    boolean isCheck = ask.check() != null && !ask.isRefetch();
    // Without a version there is no catch-up to pay for, but any commit then outdates the cache.
    boolean alone = thrifty && ask.check() == null && !subscribed && !usedOffline;
    QueryRequest request =
        new QueryRequest(
            ask.question(),
            here.position(),
            alone ? null : watermark.version(),
            hints(call, here, subscribed, !thrifty && ask.check() == null),
            new QueryRequest.Terms(
                alone ? null : interest, ask.check(), thrifty, ask.radiusMeters()));
    if (isCheck) {
      setup.listener().onCheck(call.query);
    } else {
      setup.listener().onRequest(call.query);
    }
    boolean spellsOut = !alone && !Objects.equals(interest, lastInterest);
    lastInterest = alone ? lastInterest : interest;
    return new Sent(request, watermark.version(), now, ask.isRefetch(), spellsOut);
  }

  private QueryRequest.Hints hints(
      PendingQuery call, ClientPosition here, boolean subscribed, boolean expectsScope) {
    return new QueryRequest.Hints(
        setup.locationScheme(),
        // Only a cell that schedules its subscribers' answers has a use for it.
        subscribed ? motion.velocity() : Velocity.NONE,
        call.handoffs,
        expectsScope ? cache.sharedScopesAround(here.position()) : List.of());
  }

  /** Moves the watermark up to a reply. Returns false if that is of another history. */
  boolean catchUp(Sent sent, QueryReply reply) {
    Version since = sent.request().since();
    Version at = reply.version();
    Interest interest = sent.request().terms().interest();
    Version held = watermark.version();
    if (held == null) {
      watermark.start(at);
    } else if (at.epoch() != held.epoch()
        || (sent.held() != null && at.revision() < sent.held().revision())) {
      return false;
    } else if (since == null) {
      // Nothing says what has changed.
      watermark.advance(ChangeList.empty(held.revision(), at.revision()), Interest.NOTHING);
    } else if (reply.catchUp() != null) {
      watermark.advance(reply.catchUp(), interest);
    } else if (interest != null) {
      watermark.advance(ChangeList.empty(since.revision(), at.revision()), interest);
    }
    if (at.revision() > requireNonNull(watermark.version()).revision()) {
      return false;
    }
    watermark.vouch(sent.at() - reply.ageNanos());
    return true;
  }

  /** Hands a reply to its call, once the watermark has moved up to it. */
  void accept(PendingQuery call, Sent sent, QueryReply reply, ClientPosition askedAt) {
    QueryRequest request = sent.request();
    boolean confirmed = reply.form() == QueryReply.Form.UNCHANGED;
    activeAt = setup.loop().nanoTime();
    call.fetched |= !confirmed;
    call.spentBytes +=
        Savings.ofExchange(
            request, sent.spellsOutInterest() ? request.terms().interest() : null, reply);
    if (sent.isRefetch()) {
      setup.listener().onRefetch(call.query, confirmed);
    }
    reply.warnings().forEach(this::warnOnce);
    call.lookup.accept(request, reply, askedAt, call::advancesAfter);
  }

  private void warnOnce(String warning) {
    if (!warned.remove(warning)) {
      setup.listener().onWarning(warning);
    }
    warned.add(warning);
    if (warned.size() > MAX_WARNINGS_REMEMBERED) {
      warned.remove(warned.iterator().next());
    }
  }
}
