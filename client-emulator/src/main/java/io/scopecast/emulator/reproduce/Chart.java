package io.scopecast.emulator.reproduce;

import io.scopecast.emulator.study.Estimate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;

/**
 * A line chart with error bars, as SVG. Chart libraries draw through AWT, which needs fonts that a
 * bare JDK may lack, and whose output differs between machines.
 */
final class Chart {
  private static final int WIDTH = 560;
  private static final int HEIGHT = 320;
  private static final int LEFT = 64;
  private static final int RIGHT = 410;
  private static final int TOP = 36;
  private static final int BOTTOM = 268;
  private static final int TICKS = 5;

  /** Okabe and Ito's colours, which stay distinct to the colour-blind. */
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#999999", "#000000");

  private final StringBuilder svg = new StringBuilder();
  private final int points;
  private final double tick;

  private Chart(int points, double highest) {
    this.points = points;
    double decade =
        StrictMath.pow(10, Math.floor(StrictMath.log10(Math.max(highest, 1e-9) / TICKS)));
    this.tick =
        DoubleStream.of(1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)
            .map(step -> step * decade)
            .filter(step -> step * TICKS >= highest)
            .min()
            .orElse(10 * decade);
  }

  /** The values of x are spaced evenly, and y starts at zero. */
  static String of(
      String xTitle, List<String> xValues, String yTitle, Map<String, List<Estimate>> lines) {
    Chart chart =
        new Chart(
            xValues.size(),
            lines.values().stream()
                .flatMap(List::stream)
                .mapToDouble(Estimate::high)
                .max()
                .orElse(1));
    chart.add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' width='%1$d'"
            + " font-family='sans-serif' font-size='12'><rect width='100%%' height='100%%'"
            + " fill='white'/>",
        WIDTH, HEIGHT);
    chart.axes(xTitle, xValues, yTitle);
    int number = 0;
    for (Map.Entry<String, List<Estimate>> line : lines.entrySet()) {
      chart.line(number++, line.getKey(), line.getValue());
    }
    return chart.svg.append("</svg>\n").toString();
  }

  private void axes(String xTitle, List<String> xValues, String yTitle) {
    add("<text x='8' y='20' font-weight='bold'>%s</text>", Html.text(yTitle.replace('_', ' ')));
    add(
        "<text x='%d' y='%d' text-anchor='middle'>%s</text>",
        WIDTH / 2, HEIGHT - 10, Html.text(xTitle));
    for (int i = 0; i <= TICKS; i++) {
      add("<path d='M%d %.1fH%d' stroke='#e2e2e2'/>", LEFT, y(i * tick), RIGHT);
      add(
          "<text x='%d' y='%.1f' text-anchor='end'>%s</text>",
          LEFT - 6, y(i * tick) + 4, Estimate.format(i * tick));
    }
    for (int i = 0; i < points; i++) {
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%s</text>",
          x(i), BOTTOM + 18, Html.text(xValues.get(i)));
    }
  }

  private void line(int number, String label, List<Estimate> values) {
    String colour = COLOURS.get(number % COLOURS.size());
    StringJoiner path = new StringJoiner("L", "M", "");
    for (int i = 0; i < points; i++) {
      Estimate value = values.get(i);
      path.add(String.format(Locale.ROOT, "%.1f %.1f", x(i), y(value.mean())));
      add(
          "<path d='M%.1f %.1fV%.1f' stroke='%s'/>",
          x(i), y(Math.max(0, value.low())), y(value.high()), colour);
      add("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", x(i), y(value.mean()), colour);
    }
    add("<path d='%s' fill='none' stroke='%s' stroke-width='2'/>", path, colour);
    add(
        "<path d='M%d %dh16' stroke='%s' stroke-width='3'/>",
        RIGHT + 10, TOP + 6 + 20 * number, colour);
    add("<text x='%d' y='%d'>%s</text>", RIGHT + 31, TOP + 10 + 20 * number, Html.text(label));
  }

  private double x(int index) {
    return LEFT + 20 + (RIGHT - LEFT - 40.0) * index / Math.max(1, points - 1);
  }

  private double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * value / (tick * TICKS);
  }

  @com.google.errorprone.annotations.FormatMethod
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
