package io.scopecast.core.internal.protocol;

import io.scopecast.core.Version;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.space.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An answer at one version of the data.
 *
 * @param layerId how reports name the layer
 * @param pages for a range query, in place of {@code answer}: one for each of its first parts
 * @param ageNanos how long before answering the server last knew this version to be the latest
 * @param catchUp what changed since the version in the request; null if it gave none, or nothing
 *     that it asked about has changed
 * @param digest names the answer in a later check; zero if the request had no use for it
 * @param warnings where the question does not fit what the layer holds; none if it is unchanged
 */
public record QueryReply(
    int layerId,
    ScopedAnswer answer,
    List<RangeFetch.Page> pages,
    Version version,
    long ageNanos,
    @Nullable Invalidation catchUp,
    QueryReply.Form form,
    long digest,
    List<String> warnings) {
  /** How much of the answer is sent. */
  public enum Form {
    WHOLE,
    /** The features or pages, as true at the request's position alone. */
    WITHOUT_SCOPE,
    /** Nothing, because the answer that the request's check named is still true. */
    UNCHANGED
  }

  public QueryReply {
    warnings = form == Form.UNCHANGED ? List.of() : List.copyOf(warnings);
  }

  public QueryReply(
      int layerId,
      ScopedAnswer answer,
      List<RangeFetch.Page> pages,
      Version version,
      long ageNanos,
      @Nullable Invalidation catchUp,
      Form form,
      long digest) {
    this(layerId, answer, pages, version, ageNanos, catchUp, form, digest, List.of());
  }

  public QueryReply(
      int layerId,
      ScopedAnswer answer,
      List<RangeFetch.Page> pages,
      Version version,
      long ageNanos,
      @Nullable Invalidation catchUp) {
    this(layerId, answer, pages, version, ageNanos, catchUp, Form.WHOLE, 0);
  }

  /** The reply to a check at a position whose answer is still true. */
  public static QueryReply unchanged(Position position, Version version, long ageNanos) {
    return new QueryReply(
        0,
        ScopedAnswer.onlyAt(position, List.of()),
        List.of(),
        version,
        ageNanos,
        null,
        Form.UNCHANGED,
        0);
  }

  public QueryReply withCatchUp(@Nullable Invalidation changes) {
    return new QueryReply(
        layerId, answer, pages, version, ageNanos, changes, form, digest, warnings);
  }

  public QueryReply withDigest(long named) {
    return new QueryReply(
        layerId, answer, pages, version, ageNanos, catchUp, form, named, warnings);
  }

  public QueryReply withPages(List<RangeFetch.Page> others) {
    return new QueryReply(
        layerId, answer, others, version, ageNanos, catchUp, form, digest, warnings);
  }

  public QueryReply withWarnings(List<String> others) {
    return new QueryReply(layerId, answer, pages, version, ageNanos, catchUp, form, digest, others);
  }

  public QueryReply withoutScope(Position position) {
    ScopedAnswer bare =
        ScopedAnswer.onlyAt(position, answer.features()).withBorders(answer.borders());
    return new QueryReply(
        layerId, bare, pages, version, ageNanos, catchUp, Form.WITHOUT_SCOPE, 0, warnings);
  }
}
