package io.scopecast.engine.report;

import io.scopecast.core.internal.report.BitSequences;
import io.scopecast.core.internal.report.Invalidation;
import java.util.function.LongFunction;

/** BS: every report is the {@link BitSequences} of the log. */
final class BitSequenceReports implements Reporting {
  @Override
  public LongFunction<Invalidation> periodic(ReportWindow window) {
    return focus -> BitSequencesBuilder.of(window.index(), focus, window.maxBytes());
  }

  @Override
  public Invalidation catchUp(ReportWindow window, long since, long focus) {
    Invalidation sequences = periodic(window).apply(focus);
    return since >= sequences.from() ? sequences : window.reset();
  }
}
