package io.scopecast.formats;

import static io.scopecast.core.Samples.zone;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.VirtualLoop;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WindingTest {
  private static final Feature CLOCKWISE =
      zone(
          "z",
          "MULTIPOLYGON(((0 0, 0 9, 9 0, 0 0), (1 1, 2 1, 1 2, 1 1)), ((20 20, 21 20, 20 21, 20"
              + " 20)))");

  @Test
  void shellsAreWrittenCounterclockwiseAndHolesClockwise() {
    assertThat(
            GeoJsonWriter.collection(List.of(CLOCKWISE), false)
                .at("/features/0/geometry/coordinates")
                .toString()
                .replace(".0", ""))
        .isEqualTo(
            "[[[[0,0],[9,0],[0,9],[0,0]],[[1,1],[1,2],[2,1],[1,1]]],[[[20,20],[21,20],[20,21],[20,20]]]]");
  }

  @Test
  void importingAnExportChangesNothing() {
    Replica replica =
        new Replica(
            S2Grid.DEFAULT,
            new MemoryStore(new Random(1)),
            new VirtualLoop(),
            Replica.Settings.DEFAULT);
    replica.apply(new Edit.Import("zones", LayerKind.ZONES, List.of(CLOCKWISE)));
    byte[] exported =
        GeoJsonWriter.collection(replica.export("zones").features(), false)
            .toString()
            .getBytes(UTF_8);

    assertThat(
            replica
                .apply(new Edit.Import("zones", LayerKind.ZONES, GeoJsonBody.read(exported)))
                .upserted())
        .isZero();
  }
}
