package io.scopecast.engine.report;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.report.Tile;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.log.Lineage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChangeListTest {
  private static final Space EARTH = Space.EARTH;
  private static final Position MADRID = at(-3.7, 40.4);

  private final Random random = new Random(9);
  private final List<Position> changed = new ArrayList<>();

  private Invalidation listOf(int count, int budget) {
    ChangeLog log = ChangeLog.startingAt(new Lineage(1, List.of()), 0);
    for (int revision = 1; revision <= count; revision++) {
      changed.add(revision == 1 ? at(-3.71, 40.41) : anywhere(EARTH, random));
      Cover cover = Cover.of(EARTH, changed.get(revision - 1).boxes(), 10);
      log = log.extended(List.of(new Change(1, revision, cover)), revision);
    }
    return ChangeIndex.of(log).everywhere(0, count, focus(), budget);
  }

  private static long focus() {
    return Tile.focus(EARTH, MADRID);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 20, 200, 2_000, 100_000})
  void coversEveryChangeWithinAnyBudget(int budget) {
    Invalidation list = listOf(1000, budget);
    List<Box> boxes = list.since(EARTH, 0).in(1);
    assertThat(list.bytes()).isLessThanOrEqualTo(Math.max(budget, 11));
    assertThat(changed)
        .allMatch(position -> boxes.stream().anyMatch(box -> box.contains(position)));
    assertThat(list.since(EARTH, 0).in(2)).isEmpty();
  }

  @Test
  void staysExactNearTheCellAndBlursFarAway() {
    List<Box> boxes = listOf(1000, 1_000).since(EARTH, 0).in(1);
    assertThat(boxes)
        .filteredOn(box -> box.contains(at(-3.71, 40.41)))
        .allMatch(box -> box.width() < 0.1);
    assertThat(boxes).anyMatch(box -> box.width() > 10);
  }

  @Test
  void aCoverHoldsEveryCornerOfItsBoxes() {
    for (int i = 0; i < 2000; i++) {
      Box box =
          EARTH
              .boxAround(anywhere(EARTH, random), Math.pow(10, random.nextDouble(7)))
              .unwrapped()
              .get(0);
      List<Box> tiles =
          Cover.of(EARTH, List.of(box), 1 + i % 9)
              .tiles()
              .mapToObj(t -> Tile.box(EARTH, t))
              .toList();
      assertThat(List.of(at(box.west(), box.south()), at(box.east(), box.north()), box.center()))
          .allMatch(corner -> tiles.stream().anyMatch(tile -> tile.contains(corner)));
    }
  }
}
