package io.scopecast.engine.grid;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.Samples;
import io.scopecast.core.internal.cell.Cell;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class S2GridTest {
  private final Random random = new Random(4);

  @ParameterizedTest
  @ValueSource(ints = {3, 10, 14})
  void aCellKeepsItsOwnPositionsAndItsBoundaryHoldsNoOthers(int level) {
    S2Grid grid = new S2Grid(level);
    List<Position> positions =
        new ArrayList<>(List.of(at(180, 0), at(0, 90), at(0, 0), at(45, -90)));
    Stream.generate(() -> anywhere(Space.EARTH, random)).limit(100).forEach(positions::add);
    for (Position position : positions) {
      Cell cell = grid.cell(grid.cellAt(position));
      assertThat(cell.keeps(Space.EARTH, position)).isTrue();
      assertThat(cell.keeps(Space.EARTH, Space.EARTH.move(position, 1, 40 * cell.handoffMargin())))
          .isFalse();
      assertThat(Samples.probes(cell.boundary(), Space.EARTH, random))
          .isNotEmpty()
          .allMatch(probe -> grid.cellAt(probe) == cell.id());
    }
  }
}
