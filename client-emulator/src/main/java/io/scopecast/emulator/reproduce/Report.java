package io.scopecast.emulator.reproduce;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.scopecast.emulator.study.Estimate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/**
 * Writes a CSV file and charts for each sweep, a CSV file of all claims, and one page with it all.
 */
final class Report {
  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
      <title>Scopecast: the papers, reproduced</title>
      <style>
      body { font: 15px/1.45 system-ui, sans-serif; max-width: 78em; margin: 2em auto; padding: 0 1em; color: #222 }
      table { border-collapse: collapse; width: 100%; margin: 1em 0 }
      th, td { text-align: left; vertical-align: top; padding: .3em .6em; border-bottom: 1px solid #ddd }
      td + td { white-space: nowrap } small { display: block; color: #555 } svg { max-width: 100% }
      .REPRODUCED { color: #00694c } .NOT_REPRODUCED { color: #b3400a; font-weight: bold }
      .DIRECTION_ONLY, .UNCLEAR { color: #7d5700 }
      </style>
      <h1>The papers, reproduced with Scopecast's own code</h1>
      <p>Each figure is a mean over seeds, with its 95 % interval. Most claims are ratios. Each claim has
      a range of values that bear it out: an effect from half to twice the paper's, 5 % either way for "≈ 1",
      and 25 % for an absolute figure. A claim is <b>reproduced</b> if its whole interval lies in that range,
      and <b>unclear</b> if the interval includes a threshold, which is an end of the range. It is
      <b>direction only</b> if the interval lies outside the range, but on the paper's side of 1.</p>
      """;

  private final Path folder;
  private final StringBuilder page = new StringBuilder(HEAD);

  private Report(Path folder) {
    this.folder = folder;
  }

  /** Returns the page's path. */
  static Path write(List<Outcome> outcomes, Path folder) throws IOException {
    Report report = new Report(folder);
    try (CSVPrinter claims =
        report.csv(
            "claims.csv",
            "study",
            "claim",
            "expected",
            "measured",
            "ci95_low",
            "ci95_high",
            "verdict",
            "likely_reason")) {
      for (Outcome outcome : outcomes) {
        report.claims(outcome, claims);
        for (Plan.Sweep sweep : outcome.plan().sweeps) {
          report.sweep(outcome, sweep);
        }
      }
    }
    return Files.writeString(folder.resolve("report.html"), report.page.append("</html>\n"));
  }

  private void claims(Outcome outcome, CSVPrinter csv) throws IOException {
    Plan plan = outcome.plan();
    page.append(
        "<h2>%s</h2>\n<p>%s.</p>\n<p>%s %d seeds.</p>\n<table><tr><th>Claim<th>Expected<th>Measured<th>Verdict\n"
            .formatted(
                plan.study.name(),
                Html.text(plan.study.paper()),
                Html.text(plan.notes),
                plan.seeds));
    for (Outcome.Finding finding : outcome.findings()) {
      Plan.Claim claim = finding.claim();
      Estimate measured = finding.measured();
      page.append(
          "<tr><td>%s<small>%s</small><td>%s<td>%s<td class='%s'>%s\n"
              .formatted(
                  Html.text(claim.text()),
                  Html.text(finding.reason()),
                  Html.text(claim.expected().text()),
                  measured,
                  finding.verdict(),
                  finding.verdict().text));
      csv.printRecord(
          plan.study.name(),
          claim.text(),
          claim.expected().text(),
          Estimate.format(measured.mean()),
          Estimate.format(measured.low()),
          Estimate.format(measured.high()),
          finding.verdict().text,
          finding.reason());
    }
    page.append("</table>\n");
  }

  private void sweep(Outcome outcome, Plan.Sweep sweep) throws IOException {
    String name = outcome.plan().study.name() + "-" + sweep.name();
    try (CSVPrinter csv =
        csv(
            name + ".csv",
            "measure",
            "series",
            sweep.parameter(),
            "mean",
            "ci95_low",
            "ci95_high")) {
      for (String measure : sweep.measures()) {
        Map<String, List<Estimate>> lines = outcome.lines(sweep, measure);
        for (Map.Entry<String, List<Estimate>> line : lines.entrySet()) {
          for (int i = 0; i < sweep.values().size(); i++) {
            Estimate point = line.getValue().get(i);
            csv.printRecord(
                measure,
                line.getKey(),
                sweep.values().get(i),
                Estimate.format(point.mean()),
                Estimate.format(point.low()),
                Estimate.format(point.high()));
          }
        }
        String chart = Chart.of(sweep.title(), sweep.values(), measure, lines);
        Files.writeString(folder.resolve(name + "-" + measure.replace('_', '-') + ".svg"), chart);
        page.append(chart);
      }
    }
  }

  private CSVPrinter csv(String name, String... header) throws IOException {
    return CSVFormat.DEFAULT
        .builder()
        .setHeader(header)
        .setRecordSeparator('\n')
        .get()
        .print(folder.resolve(name), UTF_8);
  }
}
