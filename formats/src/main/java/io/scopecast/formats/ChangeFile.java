package io.scopecast.formats;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Position;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.shape.Placement;
import io.scopecast.formats.table.Table;
import io.scopecast.formats.table.TablePart;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads the recorded changes to a layer, from a table with a time, a feature's id and new values in
 * each row. An empty cell changes nothing. Where rows for one id and time disagree, the last
 * counts.
 */
public final class ChangeFile {
  /** The features that changed at one time, each whole and as it was afterwards. */
  public record Batch(Instant time, List<Feature> features) {}

  private record Change(String id, @Nullable Position position, Map<String, Value> values) {
    Feature applyTo(Feature before) {
      PropertyMap changed =
          PropertyMap.of(List.copyOf(values.keySet()), List.copyOf(values.values()));
      return new Feature(
          id,
          position != null ? position : before.shape(),
          PropertyMap.of(before).withAll(changed));
    }
  }

  /** About what one takes on the heap, as text and as a change. */
  private static final int BYTES_PER_CELL = 120;

  private ChangeFile() {}

  /** Reads a file, all of which must be usable, and gives its batches in order of time. */
  public static List<Batch> read(Path file, List<Feature> layer) {
    try (Reading reading = Reading.strict()) {
      return read(file, layer, reading);
    }
  }

  /** Reads the changes to the features in {@code layer}, and gives them in order of time. */
  public static List<Batch> read(Path file, List<Feature> layer, Reading reading) {
    return Parts.read(file, reading, List.of(), part -> read(part, layer, reading));
  }

  private static List<Batch> read(Part part, List<Feature> layer, Reading reading)
      throws IOException {
    if (!(part instanceof TablePart table)) {
      throw new IllegalArgumentException("changes must be a table, such as CSV or a workbook");
    }
    Map<String, Feature> features = new HashMap<>();
    layer.forEach(feature -> features.put(feature.id(), feature));
    List<Batch> batches = new ArrayList<>();
    changesByTime(table.open(reading), features)
        .forEach((time, changes) -> batches.add(new Batch(time, apply(changes, features))));
    reading.requireAny(batches.size(), "changes");
    return List.copyOf(batches);
  }

  private static SortedMap<Instant, List<Change>> changesByTime(
      Table table, Map<String, Feature> layer) {
    Reading reading = table.reading();
    List<Table.Line> lines = new ArrayList<>();
    table.forEachRow(
        line -> {
          lines.add(line);
          FileLimits.checkHeld(
              (long) BYTES_PER_CELL * lines.size() * table.header().size(), "its changes");
        });
    List<List<String>> rows = Lists.transform(lines, Table.Line::cells);
    ChangeColumns columns = columns(table, rows, layer);
    TimeText spelling = new TimeText(Lists.transform(rows, columns::time), reading);
    Placement placement = new Placement(reading, null);
    SortedMap<Instant, List<Change>> changes = new TreeMap<>();
    for (Table.Line line : lines) {
      List<String> row = line.cells();
      reading.row(
          line.number(),
          () -> {
            Instant time = spelling.parse(columns.time(row));
            Change change =
                change(
                    columns.id(row), columns.position(row, placement), columns.values(row), layer);
            changes.computeIfAbsent(time, key -> new ArrayList<>()).add(change);
          });
    }
    return changes;
  }

  private static ChangeColumns columns(
      Table table, List<List<String>> rows, Map<String, Feature> layer) {
    try {
      return new ChangeColumns(table, rows, layer.values());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("line " + table.headerLine() + ": " + e.getMessage(), e);
    }
  }

  private static Change change(
      String id,
      @Nullable Position position,
      Map<String, Value> values,
      Map<String, Feature> layer) {
    Feature feature = layer.get(id);
    if (feature == null) {
      throw new IllegalArgumentException(
          id.isEmpty()
              ? "the id is empty"
              : "the layer has no feature '" + Messages.abbreviated(id) + "'");
    }
    if (position != null && !(feature.shape() instanceof Position)) {
      throw new IllegalArgumentException("feature '" + id + "' is not a point, so it cannot move");
    }
    return new Change(feature.id(), position, values);
  }

  /** Changes the features in place, and returns those that it touched. */
  private static List<Feature> apply(List<Change> changes, Map<String, Feature> features) {
    Map<String, Feature> touched = new LinkedHashMap<>();
    for (Change change : changes) {
      Feature after = change.applyTo(requireNonNull(features.get(change.id())));
      features.put(after.id(), after);
      touched.put(after.id(), after);
    }
    return List.copyOf(touched.values());
  }
}
