package io.scopecast.engine.layer;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.BruteForce;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FilteredIndexesTest {
  private final Random random = new Random(1);

  private Position somewhere() {
    return near(Space.EARTH, at(10, 50), 100_000, random);
  }

  private List<Feature> graded(int count) {
    return new ArrayList<>(sites(count, this::somewhere).stream().map(this::regraded).toList());
  }

  private Feature regraded(Feature site) {
    return site.with("grade", Value.of(random.nextInt(20)));
  }

  /** How often a search asks whether it must stop, which it does every few hundred steps. */
  private static int checksIn(LayerIndex index, Query query, Position position) {
    int[] checks = {0};
    index.answer(query, position, Effort.until(() -> ++checks[0] < 0));
    return checks[0];
  }

  @ParameterizedTest
  @ValueSource(longs = {30_000, 10_000_000})
  void everyRevisionIsRightThroughEditsFailedCommitsStoppedSearchesAndAFullMemory(long bytes) {
    List<List<Feature>> contents = new ArrayList<>(List.of(graded(80)));
    List<LayerIndex> revisions =
        new ArrayList<>(
            List.of(
                LayerIndex.of(
                    S2Grid.DEFAULT, LayerKind.POINTS, contents.get(0), new ScopeMemory(bytes))));
    for (int i = 0; i < 400; i++) {
      int base = Math.max(0, revisions.size() - 1 - (i % 10 == 0 ? 1 : 0));
      List<Feature> edited = new ArrayList<>(contents.get(base));
      int changed = random.nextInt(edited.size());
      Feature after =
          random.nextBoolean()
              ? regraded(edited.get(changed))
              : edited.get(changed).withShape(somewhere());
      revisions.add(
          revisions.get(base).edited(List.of(edited.set(changed, after)), List.of(after)));
      contents.add(edited);

      int asked = Math.max(0, revisions.size() - 1 - random.nextInt(2) * random.nextInt(12));
      Query query =
          Query.nearest("sites")
              .count(1 + 2 * random.nextInt(2))
              .where(List.of("", "grade<10", "grade=3").get(random.nextInt(3)));
      Position here = at(10 + random.nextInt(3) * 0.05, 50);
      if (random.nextInt(4) == 0) {
        catchThrowable(
            () -> revisions.get(asked).answer(query, here, Effort.until(random::nextBoolean)));
      }
      ScopedAnswer answer = revisions.get(asked).answer(query, here);
      assertThat(answer.features())
          .isEqualTo(BruteForce.answer(Space.EARTH, contents.get(asked), query, here));
      for (Position corner : answer.scope().corners()) {
        assertThat(BruteForce.answer(Space.EARTH, contents.get(asked), query, corner))
            .hasSameElementsAs(answer.features());
      }
    }
  }

  @Test
  void aFilterThatFewPassScansTheLayerOnceEvenWhileItChanges() {
    LayerIndex index = LayerIndex.of(S2Grid.DEFAULT, LayerKind.POINTS, graded(10_000));
    Query.Nearest rare = Query.nearest("sites").where("grade>50");
    assertThat(checksIn(index, rare, somewhere())).isGreaterThan(50);

    for (int i = 0; i < 50; i++) {
      Feature added =
          Feature.of("new" + i, somewhere()).with("grade", Value.of(i % 10 == 0 ? 99 : 0));
      index = index.edited(List.of(), List.of(added));
      assertThat(checksIn(index, rare, somewhere())).isLessThan(3);
    }
    assertThat(index.answer(rare.count(9), somewhere()).features()).hasSize(5);
  }

  @Test
  void theRegionOfSeveralSitesIsRememberedAndItsFeaturesStayInOrder() {
    List<Feature> sites = sites(0, 0, 1, 0.5, 1, -0.5, 9, 0, -9, 0, 0, 9, 0, -9);
    LayerIndex index = LayerIndex.of(S2Grid.DEFAULT, LayerKind.POINTS, sites);
    ScopedAnswer north = index.answer(Query.nearest("sites").count(3), at(0, 0.1));
    ScopedAnswer south = index.answer(Query.nearest("sites").count(3), at(0, -0.1));

    assertThat(south.scope()).isSameAs(north.scope());
    assertThat(south.features()).containsExactly(sites.get(0), sites.get(2), sites.get(1));
  }
}
