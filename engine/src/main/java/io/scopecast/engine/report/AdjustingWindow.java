package io.scopecast.engine.report;

import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Invalidation;
import java.util.function.LongFunction;

/**
 * AAW, after Hu and Lee, "Cache Algorithms Based on Adaptive Invalidation Reports for Mobile
 * Environments". Periodic reports are as short as AT's. A client that is behind gets the smaller of
 * a window widened back to its revision, and bit sequences.
 */
final class AdjustingWindow implements Reporting {
  /** Bit sequences cannot save enough on a window this small to be worth building. */
  private static final int SMALL_BYTES = 256;

  @Override
  public LongFunction<Invalidation> periodic(ReportWindow window) {
    return window.listSince(window.mark(1));
  }

  @Override
  public Invalidation catchUp(ReportWindow window, long since, long focus) {
    if (since < window.log().floor()) {
      return window.reset();
    }
    RegionalLists.Lists lists = window.listsSince(since);
    ChangeList exact = lists.exact();
    // Bit sequences blur places, which would cost the client answers that are still true.
    if (exact != null
        && (exact.bytes() <= SMALL_BYTES
            || exact.changes().stream().anyMatch(c -> !c.cover().equals(Cover.EVERYWHERE)))) {
      return exact;
    }
    Invalidation widened = lists.around(focus);
    Invalidation sequences = BitSequencesBuilder.of(window.index(), focus, window.maxBytes());
    return since >= sequences.from() && sequences.bytes() < widened.bytes() ? sequences : widened;
  }
}
