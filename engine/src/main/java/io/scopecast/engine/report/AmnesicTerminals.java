package io.scopecast.engine.report;

import io.scopecast.core.internal.report.Invalidation;
import java.util.function.LongFunction;

/**
 * AT: a report lists what changed since the one before, and a client that missed one starts anew.
 */
final class AmnesicTerminals implements Reporting {
  @Override
  public LongFunction<Invalidation> periodic(ReportWindow window) {
    return window.listSince(window.mark(1));
  }

  @Override
  public Invalidation catchUp(ReportWindow window, long since, long focus) {
    // The latest report may still have been on its way when the client handed off.
    return since >= window.mark(2) ? window.listSince(since).apply(focus) : window.reset();
  }
}
