package io.scopecast.engine.layer;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.BruteForce;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class VoronoiCacheTest {
  private static final Query NEAREST = Query.nearest("sites");

  private final Random random = new Random(1);
  private final List<Feature> sites =
      new ArrayList<>(sites(300, () -> near(Space.EARTH, at(10, 50), 100_000, random)));

  private LayerIndex moveOne(LayerIndex index, List<Feature> features) {
    int moved = random.nextInt(features.size());
    Feature after = features.get(moved).withShape(near(Space.EARTH, at(10, 50), 100_000, random));
    return index.edited(List.of(features.set(moved, after)), List.of(after));
  }

  private void assertSoundSomewhere(LayerIndex index, List<Feature> features) {
    ScopedAnswer answer = index.answer(NEAREST, near(Space.EARTH, at(10, 50), 100_000, random));
    assertThat(answer.scope().corners())
        .isNotEmpty()
        .allSatisfy(
            corner ->
                assertThat(BruteForce.answer(Space.EARTH, features, NEAREST, corner))
                    .isEqualTo(answer.features()));
  }

  @Test
  void revisionsThatShareSitesNeverGiveOneAnothersCells() {
    List<LayerIndex> revisions =
        new ArrayList<>(List.of(LayerIndex.of(S2Grid.DEFAULT, LayerKind.POINTS, sites)));
    List<List<Feature>> contents = new ArrayList<>(List.of(sites));
    for (int i = 0; i < 1_500; i++) {
      // Some edits start from an earlier revision, as one does after a commit has failed.
      int base = Math.max(0, revisions.size() - 1 - (i % 10 == 0 ? 1 : 0));
      List<Feature> edited = new ArrayList<>(contents.get(base));
      revisions.add(moveOne(revisions.get(base), edited));
      contents.add(edited);
      int asked = Math.max(0, revisions.size() - 1 - random.nextInt(30));
      assertSoundSomewhere(revisions.get(asked), contents.get(asked));
    }
  }

  @Test
  void aCellOutlivesAnyNumberOfFarEditsWhileItIsUsedAndNotANearOne() {
    LayerIndex index = LayerIndex.of(S2Grid.DEFAULT, LayerKind.POINTS, sites);
    ScopedAnswer first = index.answer(NEAREST, at(10, 50));
    for (int i = 0; i < 5_000; i++) {
      index = index.edited(List.of(), List.of(site("far" + i, -100, i / 100.0)));
      if (i % 500 == 0) {
        assertThat(index.answer(NEAREST, at(10, 50))).isSameAs(first);
      }
    }
    index = index.edited(List.of(), List.of(Feature.of("near", first.scope().corners().get(0))));
    assertThat(index.answer(NEAREST, first.features().get(0).position()).scope())
        .isNotEqualTo(first.scope());
  }
}
