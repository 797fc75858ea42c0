package io.scopecast.client;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.grid.S2Grid;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FilteredQueriesTest {
  private static final Query.Within AROUND = Query.within("sites", 50_000);

  private final Rig rig =
      new Rig(
          CellSettings.DEFAULT,
          S2Grid.DEFAULT,
          IntStream.range(0, 12).mapToObj(FilteredQueriesTest::shop).toList());

  private final List<String> warnings = new ArrayList<>();
  private final Scopecast client =
      Scopecast.builder()
          .listener(
              new ClientListener() {
                @Override
                public void onWarning(String message) {
                  warnings.add(message);
                }
              })
          .simulate(rig.grid.space(), CellDirectory.of(rig), rig.loop, rig.random);

  private static Feature shop(int number) {
    return site("s" + number, number / 100.0, 0)
        .with("name", Value.of("Shop " + number))
        .with("a.b", Value.of(number))
        .withJson("hours", "{\"open\":" + number + "}");
  }

  private void assertRight(Query query) {
    assertThat(rig.ask(client, query, at(0, 0)).features())
        .isNotEmpty()
        .isEqualTo(rig.bruteForce(query, at(0, 0)));
  }

  @Test
  void aCachedRangeAnswersANarrowerFilterOnAPath() {
    assertRight(AROUND.where("hours.open<9").select("name"));
    int asked = rig.requests.size();
    assertRight(AROUND.where("hours.open in (2, 3)").select("name"));
    assertThat(rig.requests).hasSize(asked);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aRangeThatIsAmendedForAPathGetsNoFalseWarning() {
    assertRight(AROUND.select("name"));
    assertRight(AROUND.where("not hours.open<9 and a.b>1").select("name"));
    RangeFetch last = (RangeFetch) rig.requests.get(rig.requests.size() - 1).question();
    assertThat(last.parts().get(0).ids()).isNotEmpty();
    assertThat(warnings).isEmpty();
  }

  @Test
  void eachWarningIsToldOnce() {
    for (int i = 0; i < 3; i++) {
      rig.ask(client, Query.within("sites", 1_000).where("nosuch=1"), at(i, 0));
      rig.ask(client, Query.nearest("sites").where("nosuch=" + i), at(0, 0));
      rig.ask(client, Query.within("sites", 1_000).select("id", "nme"), at(i, 0));
      rig.put("new" + i, 5, i);
    }
    assertThat(warnings)
        .containsExactly(
            "no feature of layer 'sites' has the property 'nosuch'. Known properties: a.b, hours,"
                + " name",
            "no feature of layer 'sites' has the property 'nme'. Known properties: a.b, hours,"
                + " name");
  }

  @Test
  void onlyTheLatestWarningsAreRemembered() {
    for (int i = 0; i < 100; i++) {
      rig.ask(client, Query.nearest("sites").where("p" + i + "=1"), at(0, 0));
    }
    rig.ask(client, Query.nearest("sites").where("p0=2 or p99=2"), at(0, 0));
    assertThat(warnings).hasSize(101).last().asString().contains("'p0'");
  }
}
