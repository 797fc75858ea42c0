package io.scopecast.engine.layer;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.cell.ScopeNumber;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Velocity;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.SquareGrid;
import io.scopecast.testkit.VirtualLoop;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * The examples of Xu, Tang, Lee and Hu, section 3.2. Their areas count from 1, and cells from 0.
 */
class TwelveAreasTest {
  private static final CellGrid AREAS = new SquareGrid(12, 1, 1, 6);

  private final Replica replica =
      new Replica(
          AREAS, new MemoryStore(new Random(1)), new VirtualLoop(), Replica.Settings.DEFAULT);

  @BeforeEach
  void defineFigureOne() {
    define("item1", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
    define("item2", 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4);
    define("item4", 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5, 5);
  }

  private void define(String item, int... scopeOfArea) {
    List<Feature> values =
        IntStream.of(scopeOfArea)
            .distinct()
            .mapToObj(
                scope ->
                    Feature.of(
                        "%02d".formatted(scope),
                        new CellIds(
                            LongStream.range(0, 12)
                                .filter(cell -> scopeOfArea[(int) cell] == scope)
                                .boxed()
                                .toList())))
            .toList();
    replica.apply(new Edit.Import(item, LayerKind.VALUES, values));
  }

  private CellScope cached(String item, int area, LocationScheme scheme) {
    QueryRequest.Hints hints = new QueryRequest.Hints(scheme, Velocity.NONE, 0, List.of());
    return replica
        .answer(new QueryRequest(Query.value(item), AREAS.center(area - 1), null, hints))
        .answer()
        .cells();
  }

  private LocationReport reportIn(int area) {
    CompletableFuture<LocationReport> report = new CompletableFuture<>();
    replica.locate(
        AREAS.tag(),
        area - 1,
        replica.version(),
        Sink.of(report::complete, report::completeExceptionally));
    return report.join();
  }

  private String validity(CellScope scope) {
    return IntStream.rangeClosed(1, 12)
        .mapToObj(area -> scope.holdsIn(reportIn(area)) ? "1" : "0")
        .collect(Collectors.joining());
  }

  @Test
  void bvcMarksAreasSevenToNine() {
    CellScope scope = cached("item2", 8, LocationScheme.BVC);
    assertThat(validity(scope)).isEqualTo("000000111000");
    assertThat(((CellScope.Bits) scope).cells().runLengths()).containsExactly(6, 3);
  }

  @Test
  void gbvcKeepsOneGroupsBits() {
    assertThat(cached("item2", 8, LocationScheme.GBVC))
        .isEqualTo(new CellScope.GroupBits(12, 1, 0b000111));
    assertThat(validity(cached("item2", 8, LocationScheme.GBVC))).isEqualTo("000000111000");
    assertThat(validity(cached("item4", 6, LocationScheme.GBVC))).isEqualTo("000001000000");
  }

  @Test
  void isiComparesItsScopeNumberWithTheReport() {
    LocationReport eight = reportIn(8);
    assertThat(
            Stream.concat(
                eight.scopeNumbers().stream().map(ScopeNumber::number),
                Stream.of(eight.cell() + 1)))
        .containsExactly(8, 3, 4, 8);
    CellScope.Numbered item4 = (CellScope.Numbered) cached("item4", 6, LocationScheme.ISI);
    assertThat(item4.scope().number()).isEqualTo(3);
    assertThat(validity(item4)).isEqualTo("000001100000");
  }

  @Test
  void aRenumberedDistributionNeverValidatesAnOldValue() {
    CellScope old = cached("item4", 6, LocationScheme.ISI);
    define("item4", 1, 1, 1, 1, 1, 2, 2, 3, 3, 3, 4, 4);
    assertThat(reportIn(8).scopeNumbers().get(2).number()).isEqualTo(3);
    assertThat(validity(old)).isEqualTo("000000000000");
  }
}
