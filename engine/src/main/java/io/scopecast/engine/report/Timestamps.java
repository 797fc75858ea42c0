package io.scopecast.engine.report;

import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.engine.log.ChangeLog;
import java.util.List;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** TS: a report lists each place's last change within a window of the latest intervals. */
final class Timestamps implements Reporting {
  @Override
  public LongFunction<Invalidation> periodic(ReportWindow window) {
    ChangeLog log = window.log();
    long from = Math.max(log.floor(), window.marks().get(0));
    List<Long> stamps = Stream.concat(window.marks().stream(), Stream.of(log.head())).toList();
    return window.index().completeLists().between(from, stamps, window.maxBytes())::around;
  }

  @Override
  public Invalidation catchUp(ReportWindow window, long since, long focus) {
    return since >= window.marks().get(0) ? window.listSince(since).apply(focus) : window.reset();
  }
}
