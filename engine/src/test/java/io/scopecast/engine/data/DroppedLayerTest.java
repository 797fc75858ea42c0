package io.scopecast.engine.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.VirtualLoop;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DroppedLayerTest {
  @Test
  void aLayerThatIsDroppedGivesBackTheMemoryOfItsScopes() {
    Replica replica =
        new Replica(
            S2Grid.DEFAULT,
            new MemoryStore(new Random(1)),
            new VirtualLoop(),
            Replica.Settings.DEFAULT);
    List<Feature> sites =
        IntStream.range(0, 40)
            .mapToObj(i -> Feature.of("" + i, Position.ofLonLat(i, i % 7)).with("n", Value.of(i)))
            .toList();
    replica.apply(new Edit.Import("sites", LayerKind.POINTS, sites));
    replica.apply(
        new Edit.Import(
            "zones", LayerKind.ZONES, List.of(sites.get(0).with("radius", Value.of(500)))));
    for (Query query :
        List.of(
            Query.nearest("sites"), Query.nearest("sites").where("n>37"), Query.zones("zones"))) {
      long before = replica.scopeBytes();
      replica.answer(new QueryRequest(query, Position.ofLonLat(0, 0)));
      assertThat(replica.scopeBytes()).isGreaterThan(before);
    }
    replica.apply(new Edit.DropLayer("sites"));
    replica.apply(new Edit.DropLayer("zones"));
    assertThat(replica.scopeBytes()).isZero();
  }
}
