package io.scopecast.core.cell;

import io.scopecast.core.log.ChangeLog;

/**
 * The log as far as a cell service has followed it.
 *
 * @param vouchedAtNanos a time on the service's clock at which no later revision existed
 */
record KnownLog(ChangeLog log, long vouchedAtNanos) {}
