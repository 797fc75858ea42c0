package io.scopecast.core.internal.protocol;

import io.scopecast.core.internal.cell.Cell;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.report.Invalidation;

/** What a cell sends to a subscriber: a redirect; or one welcome, then reports. */
public sealed interface Notice {
  /** Names the service that owns the cell. Nothing follows it. */
  record Redirect(String address) implements Notice {}

  /**
   * Opens a subscription, all of which takes place in one epoch.
   *
   * @param clockNanos the cell's clock when the subscription arrived
   * @param intervalNanos the time between reports
   * @param quietNanos that time while nothing changes
   * @param keepsToInterest whether the reports name only changes in the subscription's interest
   * @param handoffsOptional whether the client may stay subscribed when it leaves the cell
   * @param report takes the cache from the subscription's version into this epoch
   */
  record Welcome(
      Cell cell,
      LocationReport location,
      long epoch,
      long clockNanos,
      long intervalNanos,
      long quietNanos,
      boolean keepsToInterest,
      boolean handoffsOptional,
      Report report)
      implements Notice {}

  /**
   * An invalidation report.
   *
   * @param vouchedAtNanos a time on the cell's clock at which no later revision existed
   */
  record Report(Invalidation invalidation, long vouchedAtNanos) implements Notice {}

  /** A new location report, because a distribution has changed. */
  record Renumbered(LocationReport location) implements Notice {}
}
