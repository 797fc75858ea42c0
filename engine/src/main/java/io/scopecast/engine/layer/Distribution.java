package io.scopecast.engine.layer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.cell.CellSet;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.cell.ScopeNumber;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.engine.grid.CellGrid;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Divides the cells of a grid among scopes. A zone claims the cells whose centres it holds, and
 * named cells claim those that they overlap. A cell that several claim goes to the smallest id.
 * Scopes are numbered from 1 in the order of their ids.
 */
public final class Distribution implements LayerIndex {
  private record Claim(Feature feature, CellSet cells) {}

  private final CellGrid grid;
  private final SortedMap<String, Claim> claims;
  private final List<String> ids;

  /** The scope number from each key up to the next. */
  private final NavigableMap<Integer, Integer> owners = new TreeMap<>(Map.of(0, 0));

  private final List<CellSet> cellsByNumber;

  Distribution(CellGrid grid) {
    this(grid, new TreeMap<>());
  }

  private Distribution(CellGrid grid, SortedMap<String, Claim> claims) {
    this.grid = grid;
    this.claims = claims;
    this.ids = List.copyOf(claims.keySet());
    // The smallest id is painted last, over the others.
    for (int number = ids.size(); number >= 1; number--) {
      CellSet cells = requireNonNull(claims.get(ids.get(number - 1))).cells();
      for (int run = 0; run < cells.runs(); run++) {
        owners.put(cells.end(run), numberAt(cells.end(run)));
        owners.subMap(cells.start(run), cells.end(run)).clear();
        owners.put(cells.start(run), number);
      }
    }
    List<CellSet.Builder> builders =
        Stream.generate(CellSet.Builder::new).limit(ids.size() + 1L).toList();
    owners.forEach(
        (start, number) ->
            builders
                .get(number)
                .add(start, requireNonNullElse(owners.higherKey(start), grid.size())));
    this.cellsByNumber = builders.stream().map(CellSet.Builder::build).toList();
  }

  public int numberAt(int cell) {
    return owners.floorEntry(cell).getValue();
  }

  /** Whether there is such a scope, with at least one cell. */
  public boolean hasCells(String scopeId) {
    int index = Collections.binarySearch(ids, scopeId);
    return index >= 0 && cellsByNumber.get(index + 1).runs() > 0;
  }

  /** Boxes that meet every cell of a scope. */
  public List<Box> footprint(String scopeId) {
    Claim claim = claims.get(scopeId);
    return claim == null ? List.of() : grid.footprint(requireNonNull(claim.feature().shape()));
  }

  /**
   * The value at a position. Its scope is the cell, widened to others as {@code scheme} has it.
   *
   * @param numbering the distribution's id and the revision of its numbering
   * @param reportBytes this layer's share of a location report with scope numbers
   */
  public ScopedAnswer valueAt(
      ValueTable values,
      Position position,
      ScopeNumber numbering,
      LocationScheme scheme,
      int reportBytes) {
    LocationReport location = grid.locate(grid.cellAt(position));
    int number = numberAt(location.cell());
    List<Feature> value = values.valueOf(number == 0 ? null : ids.get(number - 1));
    PolygonScope boundary = grid.cell(location.cell()).boundary();
    CellScopeChoice choice =
        new CellScopeChoice(
            grid,
            location,
            cellsByNumber.get(number),
            new ScopeNumber(numbering.distributionId(), numbering.numberedAt(), number));
    // A changed value is reported over its whole scope, so this cell alone is enough to hear of it.
    Box reach = boundary.bounds(grid.space());
    return new ScopedAnswer(
        value,
        boundary.contains(position) ? boundary : new Scope.Spot(position),
        reach,
        choice.by(scheme, value, reportBytes));
  }

  @Override
  public LayerKind kind() {
    return LayerKind.SCOPES;
  }

  @Override
  public List<Feature> features() {
    return claims.values().stream().map(Claim::feature).toList();
  }

  @Override
  public ScopedAnswer answer(Query query, Position position, Effort effort) {
    throw mismatch(query);
  }

  @Override
  public LayerIndex edited(List<Feature> removed, List<Feature> added) {
    SortedMap<String, Claim> next = new TreeMap<>(claims);
    removed.forEach(feature -> next.remove(feature.id()));
    for (Feature feature : added) {
      Shape shape = requireNonNull(feature.shape());
      CellSet cells =
          shape instanceof CellIds named ? grid.cellsOf(named) : grid.cellsIn((Area) shape);
      next.put(feature.id(), new Claim(feature, cells));
    }
    return new Distribution(grid, next);
  }
}
