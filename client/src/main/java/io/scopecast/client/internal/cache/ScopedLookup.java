package io.scopecast.client.internal.cache;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.internal.Setup;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The lookup of a query whose answer has a scope. */
public sealed class ScopedLookup implements Lookup permits DerivedLookup {
  /** A client that outruns its answers gets the next one anyway, marked with its position. */
  private static final int MAX_LATE_ANSWERS = 2;

  private final Setup setup;
  private final ScopeCache cache;
  private final Query query;
  private final boolean isAccess;
  private @Nullable ScopedEntry fetched;
  private @Nullable ClientPosition fetchedAt;
  private @Nullable ScopedEntry found;
  private @Nullable ClientPosition foundAt;
  private int lateAnswers;

  /** What is true if the check under way is confirmed. */
  private @Nullable ScopedEntry checked;

  private @Nullable ScopedEntry lastReceived;

  /** A lookup that is no access, such as a prefetch, leaves the statistics alone. */
  public ScopedLookup(Setup setup, ScopeCache cache, Query query, boolean isAccess) {
    this.setup = setup;
    this.cache = cache;
    this.query = query;
    this.isAccess = isAccess;
  }

  @Override
  public boolean isAnswerable(ClientPosition here) {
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
  public Ask ask(ClientPosition here, @Nullable Interest interest, boolean thrifty) {
    checked = null;
    if (interest == null) {
      return new Ask(query);
    }
    if (found != null) {
      // The log can speak only for as much of the scope as the interest covers.
      ScopedEntry part = found.isCoveredBy(setup.space(), interest) ? found : found.localPart();
      if (part.isCoveredBy(setup.space(), interest) && part.holds(here)) {
        checked = part;
        return new Ask(query, new QueryRequest.Check(part.digest, part.layerId), false, 0);
      }
    }
    OutdatedEntries.Outdated outdated = found == null ? cache.findOutdated(query, here) : null;
    checked = outdated == null ? found : outdated.entry();
    return checked == null || checked.digest == 0
        ? new Ask(query)
        : new Ask(
            query,
            new QueryRequest.Check(checked.digest, 0),
            outdated != null && outdated.altered(),
            0);
  }

  @Override
  public void accept(
      QueryRequest request, QueryReply reply, ClientPosition askedAt, Changes changes) {
    boolean confirmed = reply.form() == QueryReply.Form.UNCHANGED;
    ScopedEntry entry = confirmed ? requireNonNull(checked) : entryOf(reply);
    if (!confirmed && !setup.broadcast()) {
      entry.centerOn(setup.space(), askedAt.position());
    }
    boolean lasting = reply.form() != QueryReply.Form.WITHOUT_SCOPE;
    lastReceived = lasting ? entry : null;
    fetched = entry;
    fetchedAt = askedAt;
    changes.after(reply.version().revision()).forEach(this::advance);
    if (fetched != null && confirmed) {
      fetched = cache.restore(fetched, askedAt);
    } else if (fetched != null && lasting) {
      cache.put(fetched, askedAt);
    } else if (!lasting) {
      cache.dropOutdated(query, askedAt);
    }
  }

  @Override
  public void advance(Advance advance) {
    fetched = fetched == null ? null : advance.survivorOf(setup.space(), fetched);
    if (fetched != null && !fetched.holds(requireNonNull(fetchedAt))) {
      fetched = null;
    }
  }

  @Override
  public Stream<CacheEntry> dependencies() {
    return Stream.ofNullable(lastReceived);
  }

  private ScopedEntry entryOf(QueryReply reply) {
    ScopedEntry entry =
        new ScopedEntry(setup.space(), query, reply.layerId(), reply.answer(), reply.digest());
    if (entry.rules().holdsInCells() && reply.form() == QueryReply.Form.WHOLE) {
      CellScope cells = reply.answer().cells();
      setup.listener().onCellScope(cells == null ? LocationScheme.NSI : cells.scheme());
    }
    return entry;
  }
}
