package io.scopecast.client;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.grid.SquareGrid;
import io.scopecast.serverwire.WireSizes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RangeTest {
  private static final Query.Within SQUARE = Query.withinBox("sites", 20, 20);

  /** A site at every whole position, as in Ren and Dunham's study. */
  private final Rig rig =
      new Rig(
          CellSettings.DEFAULT,
          new SquareGrid(1, 1, 100, 1),
          IntStream.range(0, 10_000)
              .mapToObj(
                  i ->
                      site("s" + i, i % 100, i / 100)
                          .with("price", Value.of(i % 10))
                          .with("name", Value.of("n" + i)))
              .toList());

  private final Scopecast client = rig.client(Scopecast.builder().broadcast().cacheBytes(64 << 20));

  private List<Feature> fetchedFor(Query query, double x, double y) {
    Position position = new Position(x, y);
    assertThat(rig.ask(client, query, position).features())
        .isEqualTo(rig.bruteForce(query, position));
    return rig.takeFetched();
  }

  @Test
  void aQueryThatOverlapsTheLastByAFifthFetchesTheOtherFourFifths() {
    assertThat(fetchedFor(SQUARE, 20.5, 20.5)).hasSize(400);
    assertThat(fetchedFor(SQUARE, 36.5, 20.5)).hasSize(320);
    assertThat(fetchedFor(SQUARE, 28.5, 20.5)).isEmpty();
    assertThat(fetchedFor(Query.within("sites", 8), 25, 20)).isEmpty();
    assertThat(rig.requests).hasSize(2);
  }

  @Test
  void featuresOnASharedEdgeAreFetchedOnce() {
    assertThat(fetchedFor(SQUARE, 20, 20)).hasSize(21 * 21);
    assertThat(fetchedFor(SQUARE, 40, 20)).hasSize(20 * 21);
  }

  @Test
  void aNarrowerFilterIsAnsweredLocallyAndAWiderOneFetchesTheDifference() {
    assertThat(fetchedFor(SQUARE.where("price<5"), 20.5, 20.5)).hasSize(200);
    assertThat(fetchedFor(SQUARE.where("price<2 and name!=n1520"), 20.5, 20.5)).isEmpty();
    assertThat(fetchedFor(SQUARE.where("price<8"), 20.5, 20.5)).hasSize(120);
    assertThat(fetchedFor(SQUARE.where("price=7 or price=1"), 20.5, 20.5)).isEmpty();
  }

  @Test
  void missingPropertiesAreAmendedByKey() {
    fetchedFor(SQUARE.select("price"), 20.5, 20.5);
    assertThat(fetchedFor(SQUARE.select("price", "name"), 20.5, 20.5))
        .hasSize(400)
        .allMatch(feature -> feature.properties().keySet().equals(Set.of("name")));
    assertThat(((RangeFetch) rig.requests.get(1).question()).parts().get(0).ids()).hasSize(400);
    assertThat(fetchedFor(SQUARE.select("name"), 20.5, 20.5)).isEmpty();
  }

  @Test
  void anEditInvalidatesOnlyTheSegmentThatItTouches() {
    fetchedFor(SQUARE, 20.5, 20.5);
    fetchedFor(SQUARE, 40.5, 20.5);
    rig.replica.apply(Edit.put("sites", site("new", 45.5, 20)));
    rig.run(1_000);
    assertThat(fetchedFor(SQUARE, 20.5, 20.5)).isEmpty();
    assertThat(fetchedFor(SQUARE, 40.5, 20.5)).hasSize(401);
  }

  @Test
  void aJitteryWalkLeavesFewSegmentsAndNoFeatureTwice() {
    Random random = new Random(1);
    Query all = Query.withinBox("sites", 40, 40);
    for (int i = 0; i < 300; i++) {
      rig.ask(
          client,
          SQUARE,
          new Position(50 + random.nextDouble(-8, 8), 50 + random.nextDouble(-8, 8)));
    }
    assertThat(rig.requests)
        .allMatch(request -> ((RangeFetch) request.question()).parts().size() <= 24);
    Scopecast once = rig.client(Scopecast.builder().cacheBytes(64 << 20));
    rig.ask(once, all, new Position(50, 50));
    assertThat(client.cacheBytes()).isLessThan(once.cacheBytes());
  }

  @Test
  void offlineItGivesThePartThatItHasAndSaysWhatIsMissing() {
    fetchedFor(SQUARE, 20.5, 20.5);
    client.goOffline();
    client.moveTo(new Position(36.5, 20.5));
    Answer answer = rig.soon(client.askAsync(SQUARE, Freshness.OFFLINE));
    assertThat(answer.features()).hasSize(80);
    assertThat(answer.missing()).containsExactly(new Box(Math.nextUp(30.5), 10.5, 46.5, 30.5));
  }

  @Test
  void aRadiusLargerThanTheEarthGivesEverythingInPagesThroughAnEdit() {
    Random random = new Random(1);
    List<Feature> sites = new ArrayList<>(sites(3_000, () -> anywhere(Space.EARTH, random)));
    IntStream.range(0, 1_500).forEach(i -> sites.add(site("row" + i, i / 10.0, 5)));
    Rig earth =
        new Rig(
            CellSettings.DEFAULT,
            S2Grid.DEFAULT,
            sites.stream().map(s -> s.with("text", Value.of("x".repeat(1_000)))).toList());
    Scopecast tiny = earth.client(Scopecast.builder().cacheBytes(1_000));
    Query everything = Query.within("sites", 1e9);
    tiny.moveTo(at(1, 1));
    earth.replies.close();
    CompletableFuture<Answer> answer = tiny.askAsync(everything);
    earth.run(1);
    earth.put("late", 0, -89);
    earth.replies.open();
    assertThat(earth.soon(answer).features().equals(earth.bruteForce(everything, at(1, 1))))
        .isTrue();
    assertThat(earth.received)
        .hasSizeGreaterThan(4)
        .allMatch(reply -> new WireSizes().of(reply) < 1_100_000);
  }
}
