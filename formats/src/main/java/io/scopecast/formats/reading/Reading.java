package io.scopecast.formats.reading;

import com.google.common.io.Closer;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.geometry.Repairs;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Shape;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;

/**
 * The reading of one file: its options, an account of what was chosen and left out, and its
 * temporary files.
 */
public final class Reading implements AutoCloseable {
  private static final int MAX_SHOWN = 10;
  private static final int MEGABYTE = 1_000_000;

  /** A glance reads this many rows, to tell what a layer holds. */
  private static final int GLANCED_ROWS = 200;

  /** Thrown for a file that is sound, and holds nothing. */
  public static final class Empty extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    Empty(String message) {
      super(message);
    }
  }

  /** Ends a glance. */
  public static final class SeenEnough extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final ReadOptions options;
  private final Runnable onMegabyte;
  private final boolean isGlance;
  private final List<String> choices = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> shownSkips = new ArrayList<>();
  private final Deque<Closeable> resources = new ArrayDeque<>();
  private final Envelope extent = new Envelope();
  private @Nullable String idAdvice;
  private @Nullable LayerKind wanted;
  private @Nullable String otherKind;
  private long leftOut;
  private boolean seemsCutShort;
  private boolean mayUseDisk;
  private String unit = "line";
  private long rows;
  private long skipped;
  private long unshownWarnings;
  private long megabytes;

  /** {@code onMegabyte} hears of each million bytes of the file, as they are parsed. */
  public Reading(ReadOptions options, Runnable onMegabyte) {
    this(options, onMegabyte, false);
  }

  private Reading(ReadOptions options, Runnable onMegabyte, boolean isGlance) {
    this.options = options;
    this.onMegabyte = onMegabyte;
    this.isGlance = isGlance;
  }

  public static Reading strict() {
    return new Reading(ReadOptions.STRICT, () -> {});
  }

  /** The encoding, columns and the like that were used. */
  public List<String> choices() {
    return List.copyOf(choices);
  }

  /** The first few things that were changed or that are doubtful, and the number of the others. */
  public List<String> warnings() {
    return Stream.concat(
            warnings.stream(),
            unshownWarnings == 0 ? Stream.empty() : Stream.of("and " + unshownWarnings + " more"))
        .toList();
  }

  /** The rows that are unusable, or of another kind than was wanted. */
  public long skipped() {
    return skipped + leftOut;
  }

  public long unusable() {
    return skipped;
  }

  /** A sentence on the rows of another kind, if there were any. */
  public List<String> otherKinds() {
    return otherKind == null
        ? List.of()
        : List.of(
            String.format(
                Locale.ROOT, "Skipped %,d of the rows, since each is %s.", leftOut, otherKind));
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

  /** Deletes the temporary files, in which the features of a large file may be. */
  @Override
  public void close() {
    try (Closer closer = Closer.create()) {
      while (!resources.isEmpty()) {
        closer.register(resources.removeLast());
      }
    } catch (IOException e) {
      throw new UncheckedIOException("a temporary file could not be removed", e);
    }
  }

  /** A reading of the first rows alone, which leaves no trace in this one. */
  public Reading glance() {
    Reading glance = new Reading(options, () -> {}, true);
    glance.wanted = wanted;
    return glance;
  }

  public ReadOptions options() {
    return options;
  }

  public <T extends Closeable> T closedAtEnd(T resource) {
    resources.push(resource);
    return resource;
  }

  /** Only its owner can read it. */
  public Path temporaryFile() throws IOException {
    Path file = Files.createTempFile("scopecast", null);
    closedAtEnd(() -> Files.deleteIfExists(file));
    return file;
  }

  public void onBytes(long total) {
    for (; megabytes < total / MEGABYTE; megabytes++) {
      onMegabyte.run();
    }
  }

  /**
   * For a caller that goes through the rows in order, and so need not have them all in the heap.
   */
  public void allowDisk() {
    mayUseDisk = true;
  }

  boolean mayUseDisk() {
    return mayUseDisk;
  }

  /** Notes that the last line of a table lacks values, and no other does. */
  public void onShortEnd(long line) {
    seemsCutShort = true;
    warn(line, "it is the last, and lacks values, so the file may have been cut short");
  }

  public boolean seemsCutShort() {
    return seemsCutShort;
  }

  /** For rows that have both a point and a polygon. */
  public void want(@Nullable LayerKind kind) {
    wanted = kind;
  }

  public @Nullable LayerKind wanted() {
    return wanted;
  }

  /** Skips a sound row that the layer cannot hold. */
  public void leaveOut(String what) {
    if (options.strict()) {
      throw new IllegalArgumentException("it is " + what);
    }
    otherKind = what;
    leftOut++;
  }

  public boolean countsLines() {
    return unit.equals("line");
  }

  /** For a format whose rows are not lines. */
  public void countIn(String rowName) {
    unit = rowName;
  }

  /** This and the warnings may also come from the thread that reads a table ahead. */
  public synchronized void chose(String choice) {
    if (!choices.contains(choice) && choices.size() < 10 * MAX_SHOWN) {
      choices.add(choice);
    }
  }

  /** It is told only if the rows become features, and so need ids. */
  public void suggestIds(String advice) {
    idAdvice = advice;
  }

  public void onMadeId() {
    chose("missing ids made from the coordinates");
    if (idAdvice != null) {
      chose(idAdvice);
    }
  }

  public synchronized void choseFirst(String choice) {
    if (!choices.contains(choice)) {
      choices.add(0, choice);
    }
  }

  public synchronized void warn(String warning) {
    if (warnings.size() < MAX_SHOWN) {
      warnings.add(warning);
    } else {
      unshownWarnings++;
    }
  }

  public void warn(long line, String warning) {
    warn(unit + " " + line + ": " + warning);
  }

  public void include(Shape shape) {
    for (Box box : shape.boxes()) {
      extent.expandToInclude(box.west(), box.south());
      extent.expandToInclude(box.east(), box.north());
    }
  }

  /**
   * Runs the reading of one row, which it skips if that throws {@code IllegalArgumentException}.
   */
  public void row(long line, Runnable read) {
    if (isGlance && ++rows > GLANCED_ROWS) {
      throw new SeenEnough();
    }
    try {
      read.run();
    } catch (IllegalArgumentException e) {
      String cause = unit + " " + line + ": " + e.getMessage();
      // A zone that is left out for its shape would leave a hole in the map.
      if ((options.strict() && !isGlance) || e instanceof Repairs.Unsound) {
        throw new IllegalArgumentException(cause, e);
      }
      skip(cause);
      if (skipped > FileLimits.MAX_UNUSABLE_ROWS) {
        throw new IllegalArgumentException(
            "over %,d of its rows are unusable; %s"
                .formatted(FileLimits.MAX_UNUSABLE_ROWS, shownSkips.get(0)),
            e);
      }
    }
  }

  /** Counts an unusable row. */
  public void skip(String cause) {
    if (skipped++ < MAX_SHOWN) {
      shownSkips.add(cause);
    }
  }

  /** Throws unless some row was usable. */
  public void requireAny(long usable, String what) {
    if (usable == 0 && skipped == 0) {
      throw new Empty("it holds no " + what);
    }
    if (usable == 0) {
      throw new IllegalArgumentException(
          "none of its " + skipped + " rows is usable; " + shownSkips.get(0));
    }
  }
}
