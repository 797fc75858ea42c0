package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.square;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.core.space.Position;
import io.scopecast.engine.grid.S2Grid;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class ShardsIT {
  @TempDir Path folder;

  private static ServiceProcess shard(int number, List<Integer> ports, ServiceProcess dataServer)
      throws Exception {
    return Services.start(
        "cell-service",
        ports.get(number),
        Map.of(
            "scopecast.cell.data-server", dataServer.address(),
            "scopecast.cell.shards", "127.0.0.1:" + ports.get(0) + ",127.0.0.1:" + ports.get(1),
            "scopecast.cell.shard", "" + number));
  }

  private static Position inShard(int shard) {
    int group = S2Grid.DEFAULT.cellAt(at(5, 5)) / 128 * 2 + shard;
    return S2Grid.DEFAULT.center(group * 64);
  }

  @Test
  void aClientFindsEachCellsServiceFromOneAddressAndOutlivesIt() throws Exception {
    List<Integer> ports = Services.freePorts(2);
    try (ServiceProcess data = Services.dataServer(folder, 0);
        ServiceProcess first = shard(0, ports, data);
        ServiceProcess second = shard(1, ports, data);
        ScopecastAdmin admin = ScopecastAdmin.connect(data.address());
        Scopecast client =
            Scopecast.builder().locationScheme(LocationScheme.ISI).connect(first.address())) {
      admin.apply(new Edit.Import("tolls", LayerKind.VALUES, List.of(square("all", 0, 0, 10))));
      client.moveTo(inShard(0));
      assertThat(client.ask(Query.value("tolls"), Freshness.STRICT).fromCache()).isFalse();

      client.moveTo(inShard(1));
      assertThat(client.value("tolls").fromCache()).isTrue();
      assertThat(Services.metric(second, "scopecast_cell_subscribers")).isOne();
      assertThat(Services.metric(first, "scopecast_cell_redirects_total")).isOne();

      Services.kill(second);
      assertThat(client.ask(Query.value("tolls"), Freshness.STRICT).fromCache()).isTrue();
      assertThat(Services.metric(first, "scopecast_cell_subscribers")).isOne();
    }
  }
}
