package io.scopecast.emulator.study;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.CellIds;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.HexGrid;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/** The items of the 1999 study: each a layer of values, over one of a few distributions. */
final class CellsDatabase {
  /** The sides of the paper's ten scope sizes, from 1 cell to 4,096. */
  private static final List<Integer> SCOPE_SIDES = List.of(1, 2, 2, 4, 4, 8, 8, 16, 32, 64);

  private final Replica replica;
  private final List<List<String>> scopeIds = new ArrayList<>();
  private final List<Query> items = new ArrayList<>();
  private long updates;

  /** Only scopes that reach into the inhabited cells are made. */
  CellsDatabase(
      Replica replica,
      HexGrid grid,
      Set<Integer> inhabited,
      int itemCount,
      int distributions,
      RandomGenerator random) {
    this.replica = replica;
    for (int number = 0; number < distributions; number++) {
      List<Feature> scopes =
          blocks(grid, SCOPE_SIDES.get(number % SCOPE_SIDES.size()), random).entrySet().stream()
              .filter(
                  block ->
                      block.getValue().stream()
                          .anyMatch(cell -> inhabited.contains(cell.intValue())))
              .map(block -> Feature.of("" + block.getKey(), new CellIds(block.getValue())))
              .toList();
      replica.apply(new Edit.Import("distribution" + number, LayerKind.SCOPES, scopes));
      scopeIds.add(scopes.stream().map(Feature::id).toList());
    }
    for (int item = 0; item < itemCount; item++) {
      items.add(Query.value("item" + item));
      update(item);
    }
  }

  /** Four times in five, one of the first tenth of the items. */
  Query pick(RandomGenerator random) {
    int hot = items.size() / 10;
    return items.get(
        random.nextInt(5) < 4 ? random.nextInt(hot) : hot + random.nextInt(items.size() - hot));
  }

  /** Changes an item's value in every scope at once. */
  void updateAny(RandomGenerator random) {
    update(random.nextInt(items.size()));
  }

  private void update(int item) {
    int distribution = item % scopeIds.size();
    Map<String, Value> value = Map.of("version", Value.of(++updates));
    List<Feature> values =
        scopeIds.get(distribution).stream().map(id -> new Feature(id, null, value)).toList();
    replica.apply(
        new Edit.Import("item" + item, LayerKind.VALUES, "distribution" + distribution, values));
  }

  /** Square blocks of cells, shifted at random so that they do not line up with the groups. */
  private static SortedMap<Integer, List<Long>> blocks(
      HexGrid grid, int blockSide, RandomGenerator random) {
    int side = (int) Math.sqrt(grid.size());
    int shiftX = random.nextInt(blockSide);
    int shiftY = random.nextInt(blockSide);
    SortedMap<Integer, List<Long>> blocks = new TreeMap<>();
    for (int row = 0; row < side; row++) {
      for (int column = 0; column < side; column++) {
        int block = (row + shiftY) % side / blockSide * side + (column + shiftX) % side / blockSide;
        blocks
            .computeIfAbsent(block, key -> new ArrayList<>())
            .add((long) grid.number(column, row));
      }
    }
    return blocks;
  }
}
