package io.scopecast.engine.data;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.star;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Limits;
import io.scopecast.core.space.CellIds;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.VirtualLoop;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class LimitsTest {
  private final VirtualLoop loop = new VirtualLoop();
  private final MemoryStore store = new MemoryStore(new Random(1));
  private final Replica replica =
      new Replica(S2Grid.DEFAULT, store, loop, Replica.Settings.DEFAULT);

  static Stream<Arguments> oversized() {
    Map<String, Value> properties =
        IntStream.range(0, 513).boxed().collect(Collectors.toMap(i -> "p" + i, i -> Value.of(1)));
    return Stream.of(
        Arguments.of("l".repeat(65), LayerKind.POINTS, site("a", 0, 0), "1 to 64"),
        Arguments.of("l", LayerKind.POINTS, site("a".repeat(257), 0, 0), "1 to 256"),
        Arguments.of(
            "l",
            LayerKind.POINTS,
            new Feature("a", at(0, 0), properties),
            "513 properties exceed the limit of 512"),
        Arguments.of(
            "l",
            LayerKind.ZONES,
            star("a", at(0, 0), 1, 1_000_000, 0, new Random(1)),
            "1000001 vertices exceed the limit"),
        Arguments.of(
            "l",
            LayerKind.SCOPES,
            Feature.of("a", new CellIds(Collections.nCopies(1_000_001, 1L))),
            "1000001 cells exceed the limit"));
  }

  @ParameterizedTest(name = "{3}")
  @MethodSource("oversized")
  void aFeaturePastALimitIsRefused(String layer, LayerKind kind, Feature feature, String refusal) {
    assertThatThrownBy(() -> replica.apply(new Edit.Import(layer, kind, List.of(feature))))
        .hasMessageContaining(refusal);
  }

  @Test
  void soIsOneFeatureTooManyBeforeAnyIsLookedAt() {
    List<Feature> features =
        Collections.nCopies(Limits.MAX_FEATURES_PER_LAYER + 1, site("a", 0, 0));
    assertThatThrownBy(() -> replica.apply(new Edit.Import("l", LayerKind.POINTS, features)))
        .hasMessageContaining("features exceed the limit of 5000000");
  }

  @Test
  void soIsOneLayerTooMany() {
    List<Commit.Delta> layers =
        IntStream.rangeClosed(1, Limits.MAX_LAYERS)
            .mapToObj(
                id ->
                    new Commit.Delta(
                        new LayerInfo(id, "l" + id, LayerKind.POINTS, null, 0, 1, List.of()),
                        false,
                        List.of(),
                        List.of()))
            .toList();
    store
        .awaitTurn(replica.version(), false)
        .commit(replica.version(), new Commit(1, layers, List.of()), 0);
    assertThatThrownBy(() -> replica.apply(new Edit.CreateLayer("more", LayerKind.POINTS)))
        .hasMessageContaining("4097 layers exceed");
  }
}
