package io.scopecast.client.internal.cache;

import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.query.Question;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works toward the answer to one call, from the cache and from what it fetches. It holds on to what
 * it has fetched, so it succeeds however small the cache is.
 */
public interface Lookup {
  /** Says what changed between some revision of the call and the watermark. */
  interface Changes {
    /** The moves of the watermark after that revision. */
    List<Advance> after(long revision);
  }

  /**
   * What to ask a server.
   *
   * @param check names what is held, if the server may confirm that in place of an answer
   * @param isRefetch whether a reported change has put what is held in doubt
   * @param radiusMeters as in {@link QueryRequest.Terms}
   */
  record Ask(
      Question question,
      QueryRequest.@Nullable Check check,
      boolean isRefetch,
      double radiusMeters) {
    public Ask(Question question) {
      this(question, null, false, 0);
    }
  }

  /** Looks at what is in hand, and returns whether it makes a whole answer. */
  boolean isAnswerable(ClientPosition here);

  /** Whether that answer needs nothing but what was fetched for this call. */
  boolean isFetched();

  /** Whether, lacking a whole answer, it has part of one to give. */
  boolean hasPart();

  /** Gives the answer, or the part, that the last look found. */
  Found take(long now);

  /**
   * What to ask a server, after a look that found no whole answer or a stale one. A thrifty client
   * wants nothing that only a later call could use.
   */
  Ask ask(ClientPosition here, @Nullable Interest interest, boolean thrifty);

  /** Takes in a reply, after the watermark has moved up to it. */
  void accept(QueryRequest request, QueryReply reply, ClientPosition askedAt, Changes changes);

  /** Lets go of what a move of the watermark may have altered. */
  void advance(Advance advance);

  /** What it holds or has just lost, which later invalidations must cover for it to finish. */
  Stream<CacheEntry> dependencies();
}
