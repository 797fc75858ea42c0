package io.scopecast.engine.protocol;

import io.scopecast.core.internal.report.Change;
import io.scopecast.engine.log.Lineage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The next stretch of the change log, or a heartbeat if {@code from} equals {@code revision}.
 *
 * @param lineage given in the first update of a call, and null in the rest
 * @param from where the stretch begins; a follower that is not there starts its log afresh
 * @param numberedAt the server's last revision that changed a distribution; zero if it has none
 * @param layers the layers at {@code revision}; null if they are those of the update before
 * @param clockNanos the server's clock when it sent this
 * @param vouchedAtNanos a time on that clock at which no later revision existed, or {@link
 *     EventLoop#NEVER}
 */
public record LogUpdate(
    @Nullable Lineage lineage,
    long from,
    long revision,
    List<Change> changes,
    long numberedAt,
    @Nullable LayerNames layers,
    long clockNanos,
    long vouchedAtNanos) {
  public LogUpdate withoutFeatures() {
    List<Change> places = changes.stream().map(Change::withoutFeatures).toList();
    return new LogUpdate(
        lineage, from, revision, places, numberedAt, layers, clockNanos, vouchedAtNanos);
  }
}
