package io.scopecast.engine.report;

import java.util.Locale;

/** The kinds of temporal invalidation report. */
public enum ReportScheme {
  /** Short reports; a client that slept catches up on all that the log retains. */
  AAW(new AdjustingWindow()),
  /** Each report spans {@value #WINDOW_REPORTS} intervals; a longer sleep drops the cache. */
  TS(new Timestamps()),
  /** Short reports; a sleep through any change drops the cache. */
  AT(new AmnesicTerminals()),
  /** Bit sequences: reports of a steady size that reach far back, but blur more. */
  BS(new BitSequenceReports());

  /** How many {@link ReportWindow#marks} a cell keeps. */
  public static final int WINDOW_REPORTS = 10;

  @SuppressWarnings("ImmutableEnumChecker") // None of them has state.
  private final Reporting reporting;

  ReportScheme(Reporting reporting) {
    this.reporting = reporting;
  }

  public Reporting reporting() {
    return reporting;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
