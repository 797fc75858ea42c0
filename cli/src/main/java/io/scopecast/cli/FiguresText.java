package io.scopecast.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.emulator.Figures;
import java.time.Duration;
import java.util.Locale;
import java.util.StringJoiner;

/** A fleet's figures, for people and for programs. */
final class FiguresText {
  private static final String PROGRESS_ROW = "%6s %11s %9s %10s %9s %7s %12s %6s";

  static final String PROGRESS_HEADER =
      PROGRESS_ROW.formatted(
          "time", "queries", "hit ratio", "requests", "handoffs", "edits", "invalidated", "wrong");

  private FiguresText() {}

  static String progress(Duration elapsed, Figures figures) {
    return PROGRESS_ROW.formatted(
        elapsed.toSeconds() + " s",
        number(figures.queries()),
        percent(figures.hits(), figures.queries()),
        number(figures.requests()),
        number(figures.handoffs()),
        number(figures.edits()),
        number(figures.invalidations()),
        number(figures.wrong()));
  }

  static String summary(Figures figures) {
    StringJoiner lines = new StringJoiner("\n");
    lines.add("");
    lines.add(
        "%s answered %s of %s queries from cache, through %s, %s and %s."
            .formatted(
                Output.count(figures.clients(), "client"),
                percent(figures.hits(), figures.queries()),
                number(figures.queries()),
                Output.count(figures.edits(), "edit"),
                Output.count(figures.handoffs(), "handoff"),
                Output.count(figures.disconnects(), "disconnect")));
    lines.add(
        "They sent %s and received %s, reports included."
            .formatted(Output.count(figures.bytesUp(), "byte"), number(figures.bytesDown())));
    lines.add(
        "Beside their requests, they made %s and %s."
            .formatted(
                Output.count(figures.checks(), "check"),
                Output.count(figures.subscriptions(), "subscription")));
    if (figures.refetches() > 0) {
      lines.add(
          "Edits caused %s, of which %s brought the same answer and scope."
              .formatted(
                  Output.count(figures.refetches(), "request"),
                  percent(figures.needlessRefetches(), figures.refetches())));
    }
    if (figures.watchCrossings() > 0) {
      lines.add(
          "Their watches had the next answer in hand at %s of %s."
              .formatted(
                  percent(figures.watchInHand(), figures.watchCrossings()),
                  Output.count(figures.watchCrossings(), "scope crossing")));
    }
    if (figures.offlineMisses() > 0) {
      lines.add(
          "While offline they had no cached answer to "
              + number(figures.offlineMisses())
              + " more queries.");
    }
    lines.add(
        figures.unverified() == 0
            ? "Every answer was held against a brute-force search."
            : "Other writers kept "
                + Output.count(figures.unverified(), "answer")
                + " from being checked.");
    lines.add("").add("%-28s %10s %10s".formatted("", "requests", "wrong"));
    lines.add(row("Scopecast", figures.requests(), figures.wrong(), figures));
    lines.add(row("Polling on every fix", figures.queries(), 0, figures));
    figures
        .geohash()
        .forEach(
            (length, baseline) ->
                lines.add(
                    row(
                        "Geohash cache, " + length + " characters",
                        baseline.requests(),
                        baseline.wrong(),
                        figures)));
    return lines.toString();
  }

  static ObjectNode json(Figures figures) {
    ObjectNode node =
        Output.object()
            .put("clients", figures.clients())
            .put("queries", figures.queries())
            .put("hits", figures.hits())
            .put("requests", figures.requests())
            .put("checks", figures.checks())
            .put("subscriptions", figures.subscriptions())
            .put("refetches", figures.refetches())
            .put("needless_refetches", figures.needlessRefetches())
            .put("handoffs", figures.handoffs())
            .put("wrong", figures.wrong())
            .put("bytes_up", figures.bytesUp())
            .put("bytes_down", figures.bytesDown())
            .put("unverified", figures.unverified())
            .put("failed", figures.failed())
            .put("edits", figures.edits())
            .put("invalidations", figures.invalidations())
            .put("resets", figures.resets())
            .put("disconnects", figures.disconnects())
            .put("offline_misses", figures.offlineMisses())
            .put("crossings", figures.crossings())
            .put("recrossings", figures.recrossings())
            .put("watch_crossings", figures.watchCrossings())
            .put("watch_in_hand", figures.watchInHand());
    ObjectNode baselines = node.putObject("baselines");
    baselines.putObject("polling").put("requests", figures.queries()).put("wrong", 0);
    figures
        .geohash()
        .forEach(
            (length, baseline) ->
                baselines
                    .putObject("geohash" + length)
                    .put("requests", baseline.requests())
                    .put("wrong", baseline.wrong()));
    return node;
  }

  private static String row(String method, long requests, long wrong, Figures figures) {
    return "%-28s %10s %10s".formatted(method, number(requests), number(wrong))
        + (wrong == 0 ? "" : "  (" + percent(wrong, figures.queries()) + ")");
  }

  private static String number(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }

  private static String percent(long part, long whole) {
    return String.format(
        Locale.ROOT, "%.1f %%", 100.0 * Math.min(part, whole) / Math.max(1, whole));
  }
}
