package io.scopecast.client;

import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.query.Question;
import io.scopecast.core.report.ChangedPlaces;

/**
 * Works toward the answer to one call, from the cache and from what it fetches. It holds on to what
 * it has fetched, so it succeeds however small the cache is.
 */
sealed interface Lookup permits ScopedLookup, RangeLookup {
  /** Says what changed between some revision of the call and the watermark. */
  interface Changes {
    boolean mayHaveAltered(CacheEntry entry, long sinceRevision);
  }

  /** Looks at what is in hand, and returns whether it makes a whole answer. */
  boolean isAnswerable(Whereabouts here);

  /** Whether that answer needs nothing but what was fetched for this call. */
  boolean isFetched();

  /** Whether, lacking a whole answer, it has part of one to give. */
  boolean hasPart();

  /** Gives the answer, or the part, that the last look found. */
  Found take(long now);

  /** What to ask a server, after a look that found no whole answer or a stale one. */
  Question question();

  /** Takes in a reply, after the watermark has moved up to it. */
  void accept(QueryRequest request, QueryReply reply, Whereabouts askedAt, Changes changes);

  /** Lets go of what these changes may have altered. */
  void invalidate(ChangedPlaces changed);
}
