package io.scopecast.core.report;

import io.scopecast.core.log.Change;
import io.scopecast.core.log.ChangeLog;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongFunction;

/** TS: a report lists each place's last change within a window of the latest intervals. */
final class Timestamps implements Reporting {
  @Override
  public LongFunction<Invalidation> periodic(ReportWindow window) {
    ChangeLog log = window.log();
    List<Change> changes = new ArrayList<>();
    long upTo = log.head();
    for (int ago = 1; ago <= window.marks().size(); ago++) {
      long from = Math.max(log.floor(), window.mark(ago));
      changes.addAll(ChangeList.of(log, from, upTo).changes());
      upTo = from;
    }
    ChangeList all = new ChangeList(upTo, log.head(), changes).withoutRepeats();
    return focus -> all.within(window.maxBytes(), focus);
  }

  @Override
  public Invalidation catchUp(ReportWindow window, long since, long focus) {
    return since >= window.marks().get(0) ? window.listSince(since).apply(focus) : window.reset();
  }
}
