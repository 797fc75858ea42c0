package io.scopecast.system;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.SubscribeRequest;
import io.scopecast.v1.SubscribeResponse;
import io.scopecast.wire.LogCodec;
import io.scopecast.wire.ScopeCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
@Tag("long")
class SubscribersIT {
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  @TempDir static Path folder;
  static ServiceProcess server;
  static ScopecastAdmin admin;

  @BeforeAll
  static void start() throws Exception {
    server =
        Services.start(
            "deploy/standalone",
            0,
            Map.of(
                "scopecast.data.dir", folder.toString(),
                "scopecast.cell.report-interval", "20ms",
                "scopecast.cell.report-bytes", "8000"));
    admin = ScopecastAdmin.connect(server.address());
    admin.apply(new Edit.Import("sites", LayerKind.POINTS, sites(0, 0, 1, 1)));
  }

  @AfterAll
  static void stop() {
    admin.close();
    server.close();
  }

  private static double metric(String name) throws IOException {
    return Services.metric(server, "scopecast_cell_" + name);
  }

  @Test
  void aSubscriberThatStopsReadingCostsBoundedMemoryAndDelaysNoOther() throws Exception {
    ManagedChannel channel =
        NettyChannelBuilder.forTarget(server.address())
            .usePlaintext()
            .flowControlWindow(65_535)
            .build();
    SubscribeRequest request =
        SubscribeRequest.newBuilder().setPosition(ScopeCodec.encode(at(0, 0))).build();
    Iterator<SubscribeResponse> stalled =
        CellServiceGrpc.newBlockingStub(channel).subscribe(request);
    long reached = stalled.next().getWelcome().getReport().getInvalidation().getRevision();
    Random random = new Random(1);
    long head = reached;
    try (Scopecast neighbour = Scopecast.builder().broadcast().connect(server.address())) {
      neighbour.moveTo(at(0, 0));
      // Each round waits for a report of about 7 kB to reach the neighbour: over a megabyte in all.
      for (int round = 0; round < 150; round++) {
        head =
            admin
                .apply(
                    new Edit.Batch(
                        "sites", sites(500, () -> anywhere(Space.EARTH, random)), List.of()))
                .version()
                .revision();
        assertThat(neighbour.ask(Query.nearest("sites"), Freshness.STRICT).revision())
            .isEqualTo(head);
      }
    }
    assertThat(metric("report_bytes_sum")).isGreaterThan(900_000);
    assertThat(metric("skipped_reports_total")).isGreaterThan(100);

    long backlogBytes = 0;
    while (reached < head) {
      SubscribeResponse response = stalled.next();
      Invalidation report = LogCodec.decode(response.getReport().getInvalidation());
      assertThat(report.from()).isLessThanOrEqualTo(reached);
      reached = report.revision();
      backlogBytes += response.getSerializedSize();
    }
    assertThat(backlogBytes).isLessThan(150_000);
    channel.shutdownNow();
  }

  @Test
  void aThousandKilledClientsLeaveNoSubscription(@TempDir Path temp) throws Exception {
    try (ServiceProcess own = Services.standalone(temp);
        ScopecastAdmin writer = ScopecastAdmin.connect(own.address())) {
      writer.apply(new Edit.Import("sites", LayerKind.POINTS, sites(0, 0, 1, 1)));
      Process fleet =
          new ProcessBuilder(
                  System.getProperty("scopecast.home") + "/scopecast",
                  "emulate",
                  "--layer=sites",
                  "--clients=1000",
                  "--broadcast",
                  "--duration=2m",
                  "--server=" + own.address())
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      try {
        await()
            .atMost(PATIENCE)
            .until(() -> Services.metric(own, "scopecast_cell_subscribers") >= 1000);
      } finally {
        fleet.destroyForcibly().waitFor();
      }
      await().atMost(PATIENCE).until(() -> Services.metric(own, "scopecast_cell_subscribers") == 0);
      assertThat(Services.metric(own, "scopecast_cell_active_cells")).isZero();
    }
  }
}
