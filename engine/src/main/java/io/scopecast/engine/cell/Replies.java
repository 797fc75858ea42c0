package io.scopecast.engine.cell;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.report.Tile;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import io.scopecast.engine.log.ChangeLog;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Makes the reply that a request's terms ask for: no more than its client lacks. */
final class Replies {
  /** A log that was vouched for longer ago may have lost its source, and confirms nothing. */
  private static final long MAX_LOG_AGE_NANOS = Duration.ofMillis(500).toNanos();

  private final Space space;
  private final int reportBytes;

  Replies(Space space, int reportBytes) {
    this.space = space;
    this.reportBytes = reportBytes;
  }

  /** The reply to a check that the log alone can confirm; otherwise null. */
  @Nullable QueryReply confirm(QueryRequest request, KnownLog known, long now) {
    QueryRequest.Check check = request.terms().check();
    Version since = request.since();
    ChangeLog log = known.log();
    long age = now - known.vouchedAtNanos();
    if (check == null
        || check.layerId() == 0
        || since == null
        || since.epoch() != log.lineage().epoch()
        || !log.continues(since)
        || age > MAX_LOG_AGE_NANOS) {
      return null;
    }
    Invalidation changes = catchUp(request, known, log.head());
    return changes != null
            && touches(request, changes.since(space, since.revision()).in(check.layerId()))
        ? null
        : QueryReply.unchanged(request.position(), log.version(), age).withCatchUp(changes);
  }

  /** A data server's reply, without what the client has or does not want. */
  QueryReply trim(QueryRequest request, QueryReply reply) {
    QueryRequest.Terms terms = request.terms();
    if (request.question() instanceof RangeFetch) {
      return terms.equals(QueryRequest.Terms.NONE)
          ? reply
          : withinRadius(request, reply).withoutScope(request.position());
    }
    QueryRequest.Check check = terms.check();
    boolean keeps = terms.interest() != null && !terms.omitsScope();
    long digest = keeps || check != null ? Digest.of(reply.layerId(), reply.answer()) : 0;
    if (check != null && check.digest() == digest) {
      return QueryReply.unchanged(request.position(), reply.version(), reply.ageNanos());
    }
    return terms.omitsScope() ? reply.withoutScope(request.position()) : reply.withDigest(digest);
  }

  /** What the client must hear to move from its version up to a revision; null if nothing. */
  @Nullable Invalidation catchUp(QueryRequest request, KnownLog known, long upTo) {
    long since = requireNonNull(request.since()).revision();
    if (since == upTo) {
      return null;
    }
    long focus = Tile.focus(space, request.position());
    Interest interest = request.terms().interest();
    if (interest == null) {
      return known.index().everywhere(since, upTo, focus, reportBytes);
    }
    Invalidation changes = known.index().within(interest, since, upTo, focus, reportBytes);
    return changes.equals(ChangeList.empty(since, upTo)) ? null : changes;
  }

  private QueryReply withinRadius(QueryRequest request, QueryReply reply) {
    double radius = request.terms().radiusMeters();
    if (!(radius > 0)) {
      return reply;
    }
    Predicate<Feature> near =
        feature -> space.distance(request.position(), feature.position()) <= radius;
    return reply.withPages(
        reply.pages().stream()
            .map(
                page ->
                    new RangeFetch.Page(page.box(), page.features().stream().filter(near).toList()))
            .toList());
  }

  private static boolean touches(QueryRequest request, List<Box> changed) {
    return request.question() instanceof RangeFetch fetch
        ? fetch.parts().stream().anyMatch(part -> changed.stream().anyMatch(part.box()::intersects))
        : !changed.isEmpty();
  }
}
