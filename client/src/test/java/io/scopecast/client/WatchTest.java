package io.scopecast.client;

import static io.scopecast.client.Rig.id;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.sites;
import static io.scopecast.core.Samples.square;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scopecast.client.cache.Encodings;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.protocol.Subscription;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.grid.SquareGrid;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WatchTest {
  private final Rig rig = new Rig();
  private final Scopecast client = rig.client();
  private final List<String> heard = new ArrayList<>();

  private void drive(double fromLon, double toLon, double lat) {
    for (double lon = fromLon; lon < toLon; lon += 0.013) {
      client.moveTo(at(lon, lat));
      rig.run(5_000);
    }
  }

  @Test
  void emitsOnlyOnChangeByMoveOrEditWithTheNextAnswerInHand() {
    Watch watch = client.watch(Query.nearest("sites"), answer -> heard.add(id(answer)));
    drive(1, 4, 2);
    assertThat(rig.count("watch.crossings", "in_hand", "true")).isEqualTo(3);
    assertThat(rig.count("requests")).isEqualTo(4);
    rig.put("far", 9, 9.1);
    rig.run(1_000);
    rig.put("near", 4, 2.001);
    rig.replica.apply(Edit.delete("sites", "4,2"));
    rig.run(1_000);
    watch.close();
    drive(4, 6, 2);
    assertThat(heard).containsExactly("1,2", "2,2", "3,2", "4,2", "near");
  }

  @Test
  void aZoneWatchGivesEnterAndExitAndSendsNoPositionWhileItStays() {
    rig.replica.apply(
        new Edit.Import(
            "zones", LayerKind.ZONES, List.of(square("a", 0, 0, 2), square("b", 1, 0, 2))));
    client.watch(
        Query.zones("zones"),
        Watch.zoneEvents(zone -> heard.add("+" + zone.id()), zone -> heard.add("-" + zone.id())));
    Position start = S2Grid.DEFAULT.center(S2Grid.DEFAULT.cellAt(at(0.5, 1)));
    client.moveTo(start);
    for (int minute = 0; minute < 30; minute++) {
      rig.run(60_000);
      client.moveTo(near(Space.EARTH, start, 2_000, rig.random));
    }
    assertThat(rig.requests).extracting(QueryRequest::position).containsExactly(start);
    assertThat(rig.subscriptions)
        .extracting(Subscription::position)
        .hasSizeGreaterThan(1)
        .containsOnly(start);
    drive(0.5, 3.2, 1);
    assertThat(heard).containsExactly("+a", "+b", "-a", "-b");
  }

  @Test
  void aWatchOutlivesAnOutageAndEndsWithItsLayer() {
    client.moveTo(at(1, 1));
    client.watch(Query.nearest("sites"), Rig.recorder(heard));
    rig.run(1);
    client.goOffline();
    client.moveTo(at(5, 5));
    rig.run(60_000);
    client.goOnline();
    rig.run(1);
    rig.replica.apply(new Edit.DropLayer("sites"));
    rig.run(5_000);
    assertThat(heard)
        .containsExactly(
            "1,1",
            "stale: the client is offline",
            "5,5",
            "fresh",
            "NOT_FOUND: no layer 'sites'; there are none yet");
  }

  @ParameterizedTest
  @ValueSource(strings = {"shared", "circle"})
  void aForecastGivesTheCircleItsTimesAndTheNextFacility(String encoding) {
    Rig plane =
        new Rig(
            CellSettings.DEFAULT,
            new SquareGrid(1, 1, 1000, 1),
            sites(200, 500, 800, 500, 200, 900));
    Scopecast driver = plane.client(Scopecast.builder().encoding(Encodings.named(encoding)));
    driver.moveTo(new Position(300, 600), new Velocity(10, 0));
    for (int i = 0; i < 2; i++) {
      Forecast forecast = plane.soon(driver.forecast(Query.nearest("sites")));
      assertThat(forecast.radiusMeters()).isCloseTo(100, within(0.1));
      assertThat(forecast.guaranteedFor(20).toMillis()).isBetween(4_990L, 5_000L);
      assertThat(forecast.validFor().orElseThrow().toMillis()).isBetween(19_900L, 20_000L);
      assertThat(id(forecast.next().orElseThrow())).isEqualTo("s1");
    }
  }
}
