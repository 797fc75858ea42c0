package io.scopecast.cli;

import io.scopecast.engine.report.ReportScheme;
import io.scopecast.engine.schedule.Scheduler;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Settings for the cell service that a command starts. */
final class CellOptions {
  /** The downlink of the paper's study. Without a limit no query waits, and no scheduler acts. */
  private static final int SCHEDULED_BYTES_PER_SECOND = 125_000;

  @Option(
      names = "--reports",
      paramLabel = "KIND",
      description = "The kind of invalidation report: ${COMPLETION-CANDIDATES}; aaw by default.")
  private @Nullable ReportScheme reports;

  @Option(
      names = "--scheduler",
      paramLabel = "KIND",
      description = "Whom a busy cell serves first: ${COMPLETION-CANDIDATES}; hybrid by default.")
  private @Nullable Scheduler scheduler;

  @Option(
      names = "--downlink-rate",
      paramLabel = "BYTES",
      description =
          "Bytes a second for each cell: by default no limit, or 125000 with --scheduler.")
  private @Nullable Long downlinkRate;

  /** The configuration properties for what was given. */
  Map<String, String> settings() {
    Map<String, String> settings = new HashMap<>();
    if (reports != null) {
      settings.put("scopecast.cell.reports", reports.toString());
    }
    if (scheduler != null) {
      settings.put("scopecast.cell.scheduler", scheduler.toString());
    }
    if (scheduler != null || downlinkRate != null) {
      settings.put(
          "scopecast.cell.downlink-rate",
          "" + (downlinkRate != null ? downlinkRate : SCHEDULED_BYTES_PER_SECOND));
    }
    return settings;
  }
}
