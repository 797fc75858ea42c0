package io.scopecast.engine.data;

import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.square;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.admin.Patch;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PatchesTest {
  private static final Feature SHOP =
      site("a", 1, 2)
          .with("name", Value.of("Oak"))
          .withJson("pay", "[1]")
          .with("open", Value.of(true));

  private long nowMillis = 1_000_000;
  private final Replica replica =
      new Replica(
          S2Grid.DEFAULT,
          new MemoryStore(new Random(1), () -> nowMillis),
          new VirtualLoop(),
          Replica.Settings.DEFAULT);

  @BeforeEach
  void fill() {
    replica.apply(new Edit.Import("shops", LayerKind.POINTS, List.of(SHOP, site("b", 3, 4))));
  }

  private List<Feature> shops() {
    return replica.export("shops").features();
  }

  @Test
  void aPatchLeavesWhatItDoesNotName() {
    replica.apply(
        Edit.patch(
            "shops",
            Patch.of("a").set("bikes", Value.of(3)).remove("open").remove("none"),
            new Patch(site("b", 5, 6), List.of())));

    assertThat(shops())
        .containsExactly(
            site("a", 1, 2)
                .with("name", Value.of("Oak"))
                .withJson("pay", "[1]")
                .with("bikes", Value.of(3)),
            site("b", 5, 6));
    assertThat(shops().get(0).isJson("pay")).isTrue();
    assertThat(
            replica
                .apply(Edit.patch("shops", Patch.of("a").set("bikes", Value.of(3))))
                .version()
                .revision())
        .isEqualTo(2);
  }

  @Test
  void oneBadPatchRefusesTheBatch() {
    Patch good = Patch.of("a").set("n", Value.of(1));
    replica.apply(
        new Edit.Import(
            "zones",
            LayerKind.ZONES,
            List.of(site("c", 0, 0).with("radius", Value.of(9)), square("s", 0, 0, 1))));

    assertThatThrownBy(() -> replica.apply(Edit.patch("shops", good, Patch.of("x"))))
        .hasMessageContaining("no feature 'x'");
    assertThatThrownBy(() -> replica.apply(Edit.patch("shops", good, good)))
        .hasMessageContaining("more than once");
    assertThatThrownBy(() -> replica.apply(Edit.patch("zones", Patch.of("c").remove("radius"))))
        .hasMessageContaining("radius");
    assertThatThrownBy(
            () ->
                replica.apply(
                    Edit.patch("zones", Patch.of("s").set(Edit.EXPIRES_AT, Value.of("soon")))))
        .hasMessageContaining("must be a time");
    assertThat(replica.version().revision()).isEqualTo(2);
  }

  @Test
  void aLifetimeOutlastsAPatchAndEndsWithAPlainPut() {
    replica.apply(
        Edit.put("shops", SHOP, site("b", 3, 4), site("c", 5, 6))
            .withLifetime(Duration.ofSeconds(10)));
    replica.apply(Edit.patch("shops", Patch.of("a").remove("open")));
    replica.apply(Edit.put("shops", site("b", 3, 4)));
    replica.apply(Edit.patch("shops", Patch.of("c")).withLifetime(Duration.ofSeconds(20)));

    nowMillis += 9_999;
    assertThat(replica.expire()).isFalse();
    nowMillis += 1;
    assertThat(List.of(replica.expire(), replica.expire())).containsExactly(true, false);
    assertThat(shops())
        .containsExactly(
            site("b", 3, 4),
            site("c", 5, 6).with(Edit.EXPIRES_AT, Value.of("1970-01-01T00:17:00Z")));
  }

  @Test
  void whatHasExpiredIsNotBroughtBackByAnImport() {
    EditResult result =
        replica.apply(
            new Edit.Import(
                "shops",
                LayerKind.POINTS,
                List.of(SHOP.with(Edit.EXPIRES_AT, Value.of("1970-01-01T01:00:00+01:00")))));

    assertThat(shops()).isEmpty();
    assertThat(result.warnings()).singleElement().asString().contains("'a' has already expired");
  }

  @Test
  void aDroppedLayersLifetimesDoNotReachItsSuccessor() {
    replica.apply(Edit.put("shops", SHOP).withLifetime(Duration.ofSeconds(1)));
    replica.apply(new Edit.DropLayer("shops"));
    fill();
    nowMillis += 1_000;

    assertThat(replica.expire()).isFalse();
    assertThatThrownBy(() -> replica.apply(Edit.delete("shops", "a").ifUnchangedSince(2)))
        .hasMessageContaining("has changed since revision 2");
  }
}
