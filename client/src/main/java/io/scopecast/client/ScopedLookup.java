package io.scopecast.client;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.protocol.QueryReply;
import io.scopecast.core.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Question;
import io.scopecast.core.report.ChangedPlaces;
import io.scopecast.core.scope.CellScope;
import io.scopecast.core.scope.LocationScheme;
import org.jspecify.annotations.Nullable;

/** The lookup of a query whose answer has a scope. */
final class ScopedLookup implements Lookup {
  /** A client that outruns its answers gets the next one anyway, marked with its position. */
  private static final int MAX_LATE_ANSWERS = 2;

  private final Setup setup;
  private final ScopeCache cache;
  private final Query query;
  private final boolean isAccess;
  private @Nullable ScopedEntry fetched;
  private @Nullable Whereabouts fetchedAt;
  private @Nullable ScopedEntry found;
  private @Nullable Whereabouts foundAt;
  private int lateAnswers;

  /** A lookup that is no access, such as a prefetch, leaves the statistics alone. */
  ScopedLookup(Setup setup, ScopeCache cache, Query query, boolean isAccess) {
    this.setup = setup;
    this.cache = cache;
    this.query = query;
    this.isAccess = isAccess;
  }

  @Override
  public boolean isAnswerable(Whereabouts here) {
    boolean late = fetched != null && !fetched.holds(here);
    if (late && ++lateAnswers <= MAX_LATE_ANSWERS) {
      fetched = null;
    }
    found = fetched != null ? fetched : cache.find(query, here);
    foundAt = fetched != null && late ? fetchedAt : here;
    return found != null;
  }

  @Override
  public boolean isFetched() {
    return fetched != null;
  }

  @Override
  public boolean hasPart() {
    return false;
  }

  @Override
  public Found take(long now) {
    if (isAccess) {
      cache.onAccess(requireNonNull(found), now);
    }
    return requireNonNull(found).at(setup.space(), requireNonNull(foundAt));
  }

  @Override
  public Question question() {
    return query;
  }

  @Override
  public void accept(QueryRequest request, QueryReply reply, Whereabouts askedAt, Changes changes) {
    ScopedEntry entry = new ScopedEntry(setup.space(), query, reply.layerId(), reply.answer());
    if (query instanceof Query.CellValue) {
      CellScope cells = reply.answer().cells();
      setup.listener().onCellScope(cells == null ? LocationScheme.NSI : cells.scheme());
    }
    if (!changes.mayHaveAltered(entry, reply.version().revision())) {
      fetched = entry;
      fetchedAt = askedAt;
      cache.put(entry, askedAt);
    }
  }

  @Override
  public void invalidate(ChangedPlaces changed) {
    if (fetched != null && fetched.mayBeAlteredBy(setup.space(), changed)) {
      fetched = null;
    }
  }
}
