package io.scopecast.formats.reading;

import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Limits;
import io.scopecast.core.internal.geometry.Places;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The rows that have been read, in order. Past a share of the heap they go to a temporary file, or
 * are refused if the reading allows none.
 */
public final class Rows implements Iterable<Row> {
  private static final int HEAP_SHARES = 10;

  // About what these take on the heap, beside their text.
  private static final int ROW_BYTES = 200;
  private static final int PROPERTY_BYTES = 70;
  private static final int POINT_BYTES = 48;

  private final Reading reading;
  private final List<Row> held = new ArrayList<>();
  private @Nullable RowFile spilled;
  private UnaryOperator<Row> finisher = row -> row;
  private long heapBytes;
  private int size;
  private int points;
  private int polygons;
  private int circles;
  private int corridors;

  public Rows(Reading reading) {
    this.reading = reading;
  }

  public void add(Row row) {
    if (++size > Limits.MAX_FEATURES_PER_LAYER) {
      throw Messages.refusal(
          "it has more than the limit of %,d rows".formatted(Limits.MAX_FEATURES_PER_LAYER));
    }
    boolean isPoint = row.shape() instanceof Position;
    boolean isRound = !(row.shape() instanceof Area) && row.canBeZone();
    points += isPoint ? 1 : 0;
    polygons += row.shape() instanceof Area ? 1 : 0;
    circles += (isRound && isPoint) ? 1 : 0;
    corridors += (isRound && !isPoint) ? 1 : 0;
    heapBytes +=
        ROW_BYTES
            + row.id().length()
            + (isPoint ? 0 : POINT_BYTES * Places.pointsOf(row.shape()).count());
    row.properties()
        .forEach(
            (name, value) ->
                heapBytes +=
                    PROPERTY_BYTES
                        + (value instanceof Value.Text text ? 2L * text.value().length() : 0));
    if (!reading.mayUseDisk()) {
      FileLimits.checkHeld(heapBytes, "its rows");
    } else if (spilled == null && heapBytes > FileLimits.heap() / HEAP_SHARES) {
      spilled = RowFile.create(reading);
      held.forEach(spilled::add);
      held.clear();
    }
    if (spilled == null) {
      held.add(row);
    } else {
      spilled.add(row);
    }
  }

  /** For what can be settled only after the last row, such as the type of a column. */
  public void finishWith(UnaryOperator<Row> step) {
    finisher = step;
  }

  public int size() {
    return size;
  }

  /** Circles included. */
  public int points() {
    return points;
  }

  public int polygons() {
    return polygons;
  }

  /** The points that have a radius. */
  public int circles() {
    return circles;
  }

  /** The lines that have a radius. */
  public int corridors() {
    return corridors;
  }

  @Override
  public Iterator<Row> iterator() {
    return Iterators.transform(
        spilled == null ? held.iterator() : spilled.iterator(), finisher::apply);
  }

  /** A view that is cheap only to go through in order. */
  public List<Feature> features() {
    return new OneWayList<>(this, size, Row::feature);
  }

  public List<Row> toList() {

    return Lists.newArrayList(this);
  }
}
