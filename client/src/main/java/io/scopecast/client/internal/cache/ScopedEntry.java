package io.scopecast.client.internal.cache;

import static java.util.Objects.requireNonNull;

import io.scopecast.client.internal.Dependency;
import io.scopecast.client.internal.Savings;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An answer with its scope. */
public final class ScopedEntry extends CacheEntry {
  /** A scope number does not say how many cells it stands for, so a group's worth is assumed. */
  private static final int ASSUMED_CELLS = 64;

  final ScopedAnswer answer;

  /** Names the server's answer, of which this may be a part, in a check. Zero if it gave none. */
  final long digest;

  /** What a poll for this answer would cost. */
  public final long pollBytes;

  private final Query query;
  private final CachingRules rules;
  private final Box box;
  private @Nullable ScopedEntry localPart;

  /**
   * Set until the local part is first wanted, which it never is for most answers that are not kept.
   */
  private @Nullable Supplier<@Nullable ScopedEntry> localPartFinder;

  private double area = Double.NaN;
  SharedScopes.@Nullable Shared shared;

  public ScopedEntry(Space space, Query query, int layerId, ScopedAnswer answer, long digest) {
    super(layerId);
    this.digest = digest;
    this.pollBytes = Savings.ofPoll(answer.features());
    this.query = query;
    this.rules = CachingRules.of(query);
    this.answer = answer;
    this.box = answer.cells() == null ? answer.scope().bounds(space) : space.extent();
  }

  /** A new entry for the same answer, in this scope or a part of it. */
  ScopedEntry with(Space space, ScopedAnswer kept) {
    return new ScopedEntry(space, query, layerId, kept, digest);
  }

  /** Settles which part of a vast scope is the {@link #localPart}. */
  void centerOn(Space space, @Nullable Position position) {
    localPart = null;
    localPartFinder =
        () -> {
          ScopedAnswer part = rules.localPart(space, answer, position);
          return part == null ? null : with(space, part);
        };
  }

  @Override
  public ScopedEntry localPart() {
    if (localPartFinder != null) {
      localPart = localPartFinder.get();
      localPartFinder = null;
    }
    return localPart == null ? this : localPart;
  }

  @Override
  public Dependency dependency() {
    return new Dependency(new View(layerId, query.filter(), query.projection()), answer.reach());
  }

  public ScopedAnswer answer() {
    return answer;
  }

  CachingRules rules() {
    return rules;
  }

  boolean holds(ClientPosition where) {
    if (!box.contains(where.position())) {
      return false;
    }
    CellScope cells = answer.cells();
    KnownCells.Known cell = cells == null ? null : where.cell();
    return (cell != null && requireNonNull(cells).holdsIn(cell.location()))
        || answer.scope().contains(where.position());
  }

  /** The answer as it stands where this entry holds. */
  public Found at(Space space, ClientPosition where) {
    List<Feature> features = rules.arranged(space, answer, where.position());
    KnownCells.Known cell =
        answer.cells() == null || answer.scope().contains(where.position()) ? null : where.cell();
    return new Found(
        features,
        cell == null ? answer.scope() : cell.cell().boundary(),
        where.position(),
        List.of(),
        this,
        rules.zoneDistances(space, answer, where.position()));
  }

  @Override
  public Bounds bounds() {
    return Bounds.of(box);
  }

  @Override
  boolean mayBeAlteredBy(Space space, Box changed) {
    return rules.mayBeAlteredBy(space, answer, changed);
  }

  @Override
  public Query query() {
    return query;
  }

  @Override
  Object indexKey() {
    return query;
  }

  @Override
  List<Feature> features() {
    return answer.features();
  }

  @Override
  double area(Space space) {
    if (Double.isNaN(area)) {
      area = answer.scope().area(space) * cellCount();
    }
    return area;
  }

  @Override
  Position center(Space space) {
    return answer.scope() instanceof CircleScope circle
        ? circle.center()
        : answer.scope().bounds(space).center();
  }

  @Override
  Position referencePoint(Space space, Position from) {
    if (answer.scope() instanceof PolygonScope polygon) {
      return polygon.closestCorner(from);
    }
    if (answer.scope() instanceof CircleScope circle) {
      return space.move(circle.center(), space.heading(circle.center(), from), circle.radius());
    }
    return answer.scope() instanceof Scope.Spot spot ? spot.position() : from;
  }

  @Override
  double distanceToScope(Space space, Position from) {
    if (answer.scope().contains(from)) {
      return 0;
    }
    return space.distance(
        from,
        answer.scope() instanceof PolygonScope polygon
            ? polygon.closestEdgePoint(from)
            : referencePoint(space, from));
  }

  private int cellCount() {
    if (answer.cells() instanceof CellScope.Bits bits) {
      return bits.cells().size();
    }
    if (answer.cells() instanceof CellScope.GroupBits bits) {
      return Long.bitCount(bits.members());
    }
    return answer.cells() == null ? 1 : ASSUMED_CELLS;
  }
}
