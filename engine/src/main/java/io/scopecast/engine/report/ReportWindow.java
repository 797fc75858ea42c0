package io.scopecast.engine.report;

import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.engine.log.ChangeLog;
import java.util.List;
import java.util.function.LongFunction;

/**
 * What a report is made from.
 *
 * @param marks the revisions of the latest periodic reports, oldest first; never empty
 * @param maxBytes the budget for one report's changes
 */
public record ReportWindow(ChangeIndex index, List<Long> marks, int maxBytes) {
  ChangeLog log() {
    return index.log();
  }

  /** The revision of the report that went out so many reports ago, or of the oldest one known. */
  long mark(int reportsAgo) {
    return marks.get(Math.max(0, marks.size() - reportsAgo));
  }

  /** Lists all that changed after a revision, for each focus; or resets, if the log has lost it. */
  LongFunction<Invalidation> listSince(long since) {
    if (since < log().floor()) {
      Invalidation reset = reset();
      return focus -> reset;
    }
    return listsSince(since)::around;
  }

  RegionalLists.Lists listsSince(long since) {
    return index.completeLists().between(since, List.of(log().head()), maxBytes);
  }

  Invalidation reset() {
    return new Invalidation.Reset(log().head());
  }
}
