package io.scopecast.engine.cell;

import io.scopecast.engine.report.ReportScheme;
import io.scopecast.engine.schedule.DownlinkSettings;
import java.time.Duration;

/**
 * How a cell service runs.
 *
 * @param reportInterval the time between invalidation reports
 * @param reportBytes the budget for the changes in one report
 * @param retainedRevisions how far back a returning client can catch up
 * @param scopeBytes the memory for the data server's answers; zero to remember none
 */
public record CellSettings(
    ReportScheme reports,
    Duration reportInterval,
    int reportBytes,
    int retainedRevisions,
    DownlinkSettings downlink,
    Sharding sharding,
    long scopeBytes) {
  private static final Duration MAX_QUIET = Duration.ofMinutes(1);

  public static final CellSettings DEFAULT =
      new CellSettings(
          ReportScheme.AAW,
          Duration.ofSeconds(1),
          2_048,
          10_000,
          DownlinkSettings.UNLIMITED,
          Sharding.NONE,
          0);

  public CellSettings {
    if (reportInterval.toMillis() < 1
        || reportBytes < 0
        || scopeBytes < 0
        || retainedRevisions < 1) {
      throw new IllegalArgumentException(
          "the report interval must be 1 ms or more, the budgets not negative, and the log"
              + " must retain a revision or more");
    }
  }

  public CellSettings with(ReportScheme scheme) {
    return new CellSettings(
        scheme, reportInterval, reportBytes, retainedRevisions, downlink, sharding, scopeBytes);
  }

  public CellSettings retaining(int revisions) {
    return new CellSettings(
        reports, reportInterval, reportBytes, revisions, downlink, sharding, scopeBytes);
  }

  /** The whole number of report intervals that a subscriber gets for the quiet that it asks. */
  long quietNanos(long asked) {
    long interval = reportInterval.toNanos();
    return Math.max(1, Math.min(asked, MAX_QUIET.toNanos()) / interval) * interval;
  }

  /** Whether it matters to the service which cell a subscriber is in. */
  boolean needsHandoffs() {
    return sharding.addresses().size() > 1 || downlink.bytesPerSecond() > 0;
  }

  /** How long the service waits for its data server before it takes it for lost. */
  long patienceNanos() {
    return Math.max(Duration.ofSeconds(3).toNanos(), 2 * reportInterval.toNanos());
  }
}
