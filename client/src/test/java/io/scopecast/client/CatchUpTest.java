package io.scopecast.client;

import static io.scopecast.client.Rig.id;
import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.report.ReportScheme;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CatchUpTest {
  /**
   * Lets a client sleep while a site lands next to it, and returns whether a far entry survived.
   */
  private static boolean keepsItsCache(Rig rig, int seconds) {
    Scopecast client = rig.broadcastClient();
    rig.nearest(client, 7, 7);
    rig.nearest(client, 2.3, 2);
    client.goOffline();
    for (int second = 0; second < seconds; second++) {
      rig.put("new", 2.3, 2 + second * 1e-6);
      rig.run(1_000);
    }
    client.goOnline();
    rig.run(200);
    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("new");
    boolean kept = rig.nearest(client, 7, 7).fromCache();
    assertThat(rig.count("resets")).isEqualTo(kept ? 0 : 1);
    return kept;
  }

  @ParameterizedTest
  @CsvSource({
    "AAW,5,true",
    "AAW,500,true",
    "TS,5,true",
    "TS,15,false",
    "AT,5,false",
    "BS,5,true",
    "BS,500,true"
  })
  void aSleeperKeepsWhatIsStillValidAsFarBackAsTheSchemeReaches(
      ReportScheme scheme, int seconds, boolean keeps) {
    assertThat(keepsItsCache(new Rig(CellSettings.DEFAULT.with(scheme)), seconds)).isEqualTo(keeps);
  }

  @ParameterizedTest
  @EnumSource
  void aSleeperOlderThanTheLogIsReset(ReportScheme scheme) {
    assertThat(keepsItsCache(new Rig(CellSettings.DEFAULT.with(scheme).retaining(3)), 5)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"100,0", "3,1"})
  void aFullBufferDuringCompactionEndsInCatchUpOrReset(int retained, int resets) {
    Rig rig = new Rig(CellSettings.DEFAULT.retaining(retained));
    Scopecast client = rig.broadcastClient();
    rig.nearest(client, 2.3, 2);
    rig.streamsReady = false;
    rig.put("new", 2.3, 2);
    for (int i = 0; i < 10; i++) {
      rig.put("far", 8, 8 + i / 100.0);
      rig.run(250);
    }
    rig.streamsReady = true;
    rig.run(1_000);
    assertThat(rig.host.skippedReports()).isEqualTo(2);
    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("new");
    assertThat(rig.count("resets")).isEqualTo(resets);
  }

  @Test
  void thousandsReconnectSpreadOutAndKeepTheirCaches() {
    Rig rig = new Rig();
    List<Scopecast> clients = Stream.generate(rig::broadcastClient).limit(3_000).toList();
    for (Scopecast client : clients) {
      client.moveTo(at(2, 2));
      client.askAsync(Query.nearest("sites"));
    }
    rig.run(1);
    rig.subscribedAt.clear();
    rig.breakStreams();
    rig.put("far", 8, 8.1);
    rig.run(300);
    Map<Long, Long> perTenMillis =
        rig.subscribedAt.stream()
            .collect(Collectors.groupingBy(t -> t / 10_000_000, Collectors.counting()));
    assertThat(rig.subscribedAt).hasSize(3_000);
    assertThat(perTenMillis.values()).allMatch(count -> count < 200);
    assertThat(clients)
        .allMatch(
            client ->
                client.nearest("sites").fromCache() && client.nearest("sites").revision() == 2);
  }

  @Test
  void oneEditAmongAHundredThousandPointsSparesNearlyAllEntries() {
    Rig rig = new Rig();
    Supplier<Position> place = () -> anywhere(Space.EARTH, rig.random);
    rig.replica.apply(new Edit.Import("sites", LayerKind.POINTS, sites(100_000, place)));
    Scopecast client = rig.client();
    List<Position> cached = Stream.generate(place).limit(1_000).toList();
    cached.forEach(position -> rig.nearest(client, position.lon(), position.lat()));
    rig.put("new", cached.get(0).lon(), cached.get(0).lat());
    rig.passBound();
    assertThat(
            cached.stream().filter(p -> rig.nearest(client, p.lon(), p.lat()).fromCache()).count())
        .isBetween(990L, 999L);
  }
}
