package io.scopecast.cli;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/**
 * A progress bar on standard error: redrawn in place on a terminal, and otherwise a line a tenth.
 */
final class Progress {
  private static final int BAR_WIDTH = 30;
  private static final int LINES = 10;

  private final PrintWriter err;
  private final String what;
  private final long total;
  private final boolean redraws = Boolean.getBoolean("scopecast.terminal");
  private final long startedAt = System.nanoTime();
  private long done;

  Progress(PrintWriter err, String what, long total) {
    this.err = err;
    this.what = what;
    this.total = total;
  }

  synchronized void step() {
    // A file may grow while it is read, or have larger ones beside it.
    if (++done > total) {
      return;
    }
    int steps = redraws ? 1_000 : LINES;
    if (done * steps / total > (done - 1) * steps / total) {
      int filled = (int) (done * BAR_WIDTH / total);
      long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startedAt);
      err.printf(
          Locale.ROOT,
          "[%s%s] %,d of %,d %s, %d:%02d%s",
          "#".repeat(filled),
          " ".repeat(BAR_WIDTH - filled),
          done,
          total,
          what,
          seconds / 60,
          seconds % 60,
          redraws && done < total ? "\r" : System.lineSeparator());
    }
  }
}
