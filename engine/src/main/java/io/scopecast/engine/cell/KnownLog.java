package io.scopecast.engine.cell;

import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.protocol.LayerNames;
import io.scopecast.engine.protocol.LayerSet;
import io.scopecast.engine.protocol.LogUpdate;
import io.scopecast.engine.report.ChangeIndex;

/**
 * The log as far as a cell service has followed it.
 *
 * @param vouchedAtNanos a time on the service's clock at which no later revision existed
 * @param numberedAt as in {@link LogUpdate#numberedAt}
 */
record KnownLog(ChangeIndex index, long vouchedAtNanos, long numberedAt, LayerNames layers) {
  ChangeLog log() {
    return index.log();
  }

  /** This log for a caller that may read only some layers. */
  KnownLog seenBy(LayerSet readable) {
    return readable.isAll()
        ? this
        : new KnownLog(
            index.limitedTo(id -> layers.isAmong(id, readable)),
            vouchedAtNanos,
            numberedAt,
            layers);
  }

  /** A location report with only the scope numbers that are of use for some layers. */
  LocationReport limit(LocationReport location, LayerSet readable) {
    return readable.isAll()
        ? location
        : location.with(
            location.scopeNumbers().stream()
                .filter(number -> layers.isUsedBy(number.distributionId(), readable))
                .toList());
  }
}
