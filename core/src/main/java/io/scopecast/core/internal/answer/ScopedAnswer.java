package io.scopecast.core.internal.answer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Lists;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.query.Projection;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An answer, and the limits of its truth in space and under change. */
public final class ScopedAnswer {

  private static final int MAX_KEPT_BYTES = 4_096;

  private static final Box BOUNDLESS =
      new Box(-Double.MAX_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE);

  private static final int MAX_KEPT_NAME_CHARS = 64;

  private record Selected(Projection projection, ScopedAnswer answer) {}

  private final List<Feature> features;
  private final Scope scope;
  private final Box reach;
  private final @Nullable CellScope cells;
  private final List<Border> borders;

  // A layer gives one answer to many callers, so what is made from it is kept for the next.
  private volatile @Nullable Selected lastSelected;
  private volatile byte @Nullable [] encoded;

  public ScopedAnswer(List<Feature> features, Scope scope, Box reach, @Nullable CellScope cells) {
    this(features, scope, reach, cells, List.of());
  }

  private ScopedAnswer(
      List<Feature> features,
      Scope scope,
      Box reach,
      @Nullable CellScope cells,
      List<Border> borders) {
    if (!borders.isEmpty() && borders.size() != features.size()) {
      throw new IllegalArgumentException("an answer has a border for each feature, or none");
    }
    this.borders = List.copyOf(borders);
    this.features = List.copyOf(features);
    this.scope = scope;
    this.reach = reach;
    this.cells = cells;
  }

  /** An answer that only a change inside its scope can alter. */
  public static ScopedAnswer local(Space space, List<Feature> features, Scope scope) {
    return new ScopedAnswer(features, scope, scope.bounds(space), null);
  }

  /**
   * An answer of which nothing is known but that it is true here and now. Any change may alter it.
   */
  public static ScopedAnswer onlyAt(Position position, List<Feature> features) {
    return new ScopedAnswer(features, new Scope.Spot(position), BOUNDLESS, null);
  }

  /** Empty means "nothing here". */
  public List<Feature> features() {
    return features;
  }

  /** Where the answer stays true. It holds the position that was asked about. */
  public Scope scope() {
    return scope;
  }

  /** The box outside which no change can alter the answer anywhere in its scope. */
  public Box reach() {
    return reach;
  }

  /** For a cell value, the other cells in which it is true; or null. */
  public @Nullable CellScope cells() {
    return cells;
  }

  /** For zones whose distances matter, the border of each; otherwise empty. */
  public List<Border> borders() {
    return borders;
  }

  /**
   * The distance to the feature at this index, from a position in the scope. Inside a zone with a
   * border it is negative. It is zero for a zone without one and for a cell value, which the
   * position is in.
   */
  public double signedDistance(Space space, int index, Position position) {
    if (!borders.isEmpty()) {
      return borders.get(index).signedDistance(space, position);
    }
    return features.get(index).shape() instanceof Position point
        ? space.distance(position, point)
        : 0;
  }

  public ScopedAnswer withBorders(List<Border> ofFeatures) {
    return new ScopedAnswer(features, scope, reach, cells, ofFeatures);
  }

  /** The same answer with only some properties. */
  public ScopedAnswer selecting(Projection projection) {
    if (projection.names() == null) {
      return this;
    }
    Selected selected = lastSelected;
    if (selected == null || !selected.projection().equals(projection)) {
      selected = new Selected(projection, withFeatures(Lists.mapped(features, projection::apply)));
      // The names are the caller's, so they could be of any size.
      lastSelected = isShort(projection.names()) ? selected : null;
    }
    return selected.answer();
  }

  /**
   * The answer's bytes on the wire, which must not be modified. Every caller must bring the same
   * encoder.
   */
  public byte[] encoded(Function<ScopedAnswer, byte[]> encoder) {
    byte[] bytes = encoded;
    if (bytes == null) {
      bytes = encoder.apply(this);
      encoded = bytes.length <= MAX_KEPT_BYTES ? bytes : null;
    }
    return bytes;
  }

  public ScopedAnswer withFeatures(List<Feature> others) {
    return new ScopedAnswer(others, scope, reach, cells, borders);
  }

  /** The same answer in a part of its scope. */
  public ScopedAnswer withScope(Scope part) {
    return new ScopedAnswer(features, part, reach, cells, borders);
  }

  private static boolean isShort(Set<String> names) {
    int chars = 0;
    for (String name : names) {
      chars += 1 + name.length();
    }
    return chars <= MAX_KEPT_NAME_CHARS;
  }
}
