package io.scopecast.client;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.query.Query;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.grid.S2Grid;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RangeMarginTest {
  private static final Position START = at(10, 50);
  private static final Query AROUND = Query.within("sites", 500);

  private static Rig walk(int sites, Scopecast.Builder builder, double heading, double stepMeters) {
    Random random = new Random(1);
    Rig rig =
        new Rig(
            CellSettings.DEFAULT,
            S2Grid.DEFAULT,
            sites(sites, () -> near(Space.EARTH, START, 3_000, random)));
    Scopecast client = rig.client(builder);
    for (int fix = 0; fix < 300; fix++) {
      Position here = Space.EARTH.move(START, heading, stepMeters * fix);
      assertThat(rig.ask(client, AROUND, here).features()).isEqualTo(rig.bruteForce(AROUND, here));
      rig.run(1_000);
    }
    return rig;
  }

  @ParameterizedTest
  @CsvSource({"1,0", "100,1", "2000,2.5"})
  void aWalkFetchesItsRangeAFewTimes(int sites, double heading) {
    assertThat(walk(sites, Scopecast.builder(), heading, 1.4).count("requests"))
        .isLessThanOrEqualTo(5);
  }

  @Test
  void thePapersClientFetchesNoMargin() {
    assertThat(walk(100, Scopecast.builder().broadcast(), 1, 1.4).count("requests")).isEqualTo(300);
  }

  @Test
  void aClientThatOutrunsAnyMarginFetchesNone() {
    assertThat(walk(100, Scopecast.builder(), 1, 5_000).requests)
        .allMatch(
            request ->
                ((RangeFetch) request.question())
                    .parts()
                    .get(0)
                    .box()
                    .equals(Space.EARTH.boxAround(request.position(), 500)));
  }
}
