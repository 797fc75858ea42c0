package io.scopecast.formats;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Shape;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.locationtech.jts.geom.Envelope;

/** The reading of one file: its options, and an account of what was chosen and left out. */
public final class Reading {
  private static final int MAX_SHOWN = 10;

  private final ReadOptions options;
  private final Runnable onMegabyte;
  private final Set<String> choices = new LinkedHashSet<>();
  private final List<String> shownSkips = new ArrayList<>();
  private final Envelope extent = new Envelope();
  private long skipped;

  /** {@code onMegabyte} hears of each million bytes of the file, as they are parsed. */
  public Reading(ReadOptions options, Runnable onMegabyte) {
    this.options = options;
    this.onMegabyte = onMegabyte;
  }

  static Reading strict() {
    return new Reading(ReadOptions.STRICT, () -> {});
  }

  /** The encoding, columns and the like that were used. */
  public List<String> choices() {
    return List.copyOf(choices);
  }

  public long skipped() {
    return skipped;
  }

  /** The first few skipped rows, each with its line number and the cause. */
  public List<String> skips() {
    return List.copyOf(shownSkips);
  }

  /** West, south, east and north of all that was read; empty if nothing had coordinates. */
  public List<Double> boundingBox() {
    return extent.isNull()
        ? List.of()
        : List.of(extent.getMinX(), extent.getMinY(), extent.getMaxX(), extent.getMaxY());
  }

  ReadOptions options() {
    return options;
  }

  void onMegabyte() {
    onMegabyte.run();
  }

  void chose(String choice) {
    choices.add(choice);
  }

  void include(Shape shape) {
    for (Box box : shape.boxes()) {
      extent.expandToInclude(box.west(), box.south());
      extent.expandToInclude(box.east(), box.north());
    }
  }

  /**
   * Runs the reading of one row, which it skips if that throws {@code IllegalArgumentException}.
   */
  void row(long line, Runnable read) {
    try {
      read.run();
    } catch (IllegalArgumentException e) {
      String cause = "line " + line + ": " + e.getMessage();
      if (options.strict()) {
        throw new IllegalArgumentException(cause, e);
      }
      if (skipped++ < MAX_SHOWN) {
        shownSkips.add(cause);
      }
    }
  }

  /** Throws unless some row was usable. */
  void requireAny(List<?> rows, String what) {
    if (rows.isEmpty()) {
      throw new IllegalArgumentException(
          skipped == 0
              ? "it holds no " + what
              : "none of its " + skipped + " rows is usable; " + shownSkips.get(0));
    }
  }
}
