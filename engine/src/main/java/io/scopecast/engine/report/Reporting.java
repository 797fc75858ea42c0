package io.scopecast.engine.report;

import io.scopecast.core.internal.report.Invalidation;
import java.util.function.LongFunction;

/** What the reports of one {@link ReportScheme} say. A focus is the tile at a cell. */
public interface Reporting {
  /** The next periodic report, for each focus. Cells may share one instance. */
  LongFunction<Invalidation> periodic(ReportWindow window);

  /** What a client at revision {@code since} is told when it has missed a report, or subscribes. */
  Invalidation catchUp(ReportWindow window, long since, long focus);
}
