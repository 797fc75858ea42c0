package io.scopecast.engine.cell;

import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.protocol.LogUpdate;
import io.scopecast.engine.report.ChangeIndex;

/**
 * The log as far as a cell service has followed it.
 *
 * @param vouchedAtNanos a time on the service's clock at which no later revision existed
 * @param numberedAt as in {@link LogUpdate#numberedAt}
 */
record KnownLog(ChangeIndex index, long vouchedAtNanos, long numberedAt) {
  ChangeLog log() {
    return index.log();
  }
}
