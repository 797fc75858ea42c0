package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.scopecast.auth.Credentials;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.v1.AdminServiceGrpc;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.QueryBatchRequest;
import io.scopecast.v1.SubscribeRequest;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.Channels;
import io.scopecast.wire.QueryCodec;
import io.scopecast.wire.ScopeCodec;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@Timeout(180)
class LimitsIT {
  private static final int QUEUE = 5;

  @TempDir static Path folder;
  static ServiceProcess server;
  static ScopecastAdmin admin;
  private ManagedChannel channel;

  @BeforeAll
  static void start() throws Exception {
    server = launch(folder.resolve("shared"));
    admin = ScopecastAdmin.connect(server.address());
  }

  /** An answer takes about a third of a second on this downlink. */
  private static ServiceProcess launch(Path data) throws Exception {
    ServiceProcess service =
        Services.start(
            "deploy/standalone",
            0,
            Map.of(
                "scopecast.data.dir", data.toString(),
                "scopecast.limits.streams", "30",
                "scopecast.limits.request-rate", "200",
                "scopecast.cell.queue-length", "" + QUEUE,
                "scopecast.cell.downlink-rate", "3000"));
    try (ScopecastAdmin writer = ScopecastAdmin.connect(service.address())) {
      writer.apply(
          new Edit.Import(
              "sites",
              LayerKind.POINTS,
              List.of(site("a", 0, 0).with("text", Value.of("x".repeat(950))))));
    }
    return service;
  }

  @AfterAll
  static void stop() {
    admin.close();
    server.close();
  }

  @BeforeEach
  void connect() {
    channel = Channels.open(server.address(), Credentials.NONE);
  }

  @AfterEach
  void disconnect() {
    channel.shutdownNow();
  }

  private static io.scopecast.v1.QueryRequest.Builder request(double lon) {
    return QueryCodec.encode(0, new QueryRequest(Query.nearest("sites"), at(lon, 1))).toBuilder();
  }

  private static Status.Code outcome(Future<?> call) {
    Throwable failure = catchThrowable(call::get);
    return failure == null ? Status.Code.OK : Status.fromThrowable(failure).getCode();
  }

  private static List<Future<?>> askMany(ManagedChannel channel, int count, double lon) {
    return Stream.<Future<?>>generate(
            () -> CellServiceGrpc.newFutureStub(channel).query(request(lon).build()))
        .limit(count)
        .toList();
  }

  static Stream<Arguments> oversizedQueries() {
    var manyParts = request(0);
    IntStream.range(0, 65)
        .forEach(i -> manyParts.getWithinBuilder().addPartsBuilder().getBoxBuilder());
    var tooMany = request(0);
    tooMany.getNearestBuilder().setK(101);
    return Stream.of(
        Arguments.of(tooMany, "INVALID_ARGUMENT: k must be from 1 to 100"),
        Arguments.of(manyParts, "INVALID_ARGUMENT: a range query has 1 to 64 parts"),
        Arguments.of(filtered("(".repeat(17) + "a=1" + ")".repeat(17)), "16 deep"),
        Arguments.of(filtered("a=1" + " or a=1".repeat(64)), "64 comparisons"),
        Arguments.of(filtered("a=" + "1".repeat(4096)), "4096 characters"),
        Arguments.of(filtered("a".repeat(33 << 20)), "RESOURCE_EXHAUSTED"));
  }

  private static io.scopecast.v1.QueryRequest.Builder filtered(String filter) {
    var request = request(0);
    request.getNearestBuilder().getSelectionBuilder().setFilter(filter);
    return request;
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("oversizedQueries")
  void aQueryPastALimitIsRefused(io.scopecast.v1.QueryRequest.Builder request, String refusal) {
    assertThatThrownBy(() -> CellServiceGrpc.newBlockingStub(channel).query(request.build()))
        .hasMessageContaining(refusal);
  }

  @Test
  void aConnectionIsToldHowManyStreamsItMayHaveAndGetsThemBack() {
    var subscribe = SubscribeRequest.newBuilder().setPosition(ScopeCodec.encode(at(20, 1))).build();
    Context.CancellableContext streams = Context.current().withCancellation();
    streams.run(
        () ->
            IntStream.range(0, 30)
                .forEach(
                    i -> CellServiceGrpc.newBlockingStub(channel).subscribe(subscribe).next()));
    // The client has been told the limit, so it holds the call back itself.
    Future<?> next = askMany(channel, 1, 30).get(0);
    assertThatThrownBy(() -> next.get(1, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
    assertThat(admin.layers()).isNotEmpty();
    streams.close();
    assertThat(outcome(next)).isEqualTo(Status.Code.OK);
  }

  @Test
  void aConnectionHasARateAndAnImportThatExceedsItDoesNotLand() throws Exception {
    var upload = AdminServiceGrpc.newBlockingV2Stub(channel).importLayer();
    var header =
        ImportLayerRequest.newBuilder()
            .setLayer("flood")
            .setKind(AdminCodec.encode(LayerKind.POINTS))
            .build();
    assertThatThrownBy(
            () -> {
              int left = 20_000;
              while (left > 0 && upload.write(header)) {
                left--;
              }
              upload.halfClose();
              upload.read();
            })
        .hasMessageContaining("RESOURCE_EXHAUSTED: a connection may send 200 requests a second");
    assertThat(admin.layers()).extracting(LayerInfo::name).doesNotContain("flood");
    await().until(() -> outcome(askMany(channel, 1, 40).get(0)) == Status.Code.OK);
  }

  @Test
  void everyQueryOfABatchCountsAgainstTheRate() {
    var batch =
        QueryBatchRequest.newBuilder()
            .addAllQueries(Collections.nCopies(201, request(0).build()))
            .build();
    assertThatThrownBy(() -> CellServiceGrpc.newBlockingStub(channel).queryBatch(batch))
        .hasMessageContaining("200 requests a second");
  }

  @Test
  void anHttpConnectionHasTheSameRate() throws IOException {
    String request = "GET /v1/layers HTTP/1.1\r\nHost: localhost\r\n";
    String replies =
        Http.exchange(
            server, (request + "\r\n").repeat(1_000) + request + "Connection: close\r\n\r\n");
    assertThat(replies)
        .contains("200 OK", "429 Too Many Requests", "a connection may send 200 requests a second");
  }

  @Test
  void anOverloadedCellShedsWhatItCannotQueueAndRecovers() {
    List<Status.Code> outcomes = askMany(channel, 25, 50).stream().map(LimitsIT::outcome).toList();
    assertThat(outcomes).containsOnly(Status.Code.OK, Status.Code.RESOURCE_EXHAUSTED);
    assertThat(Collections.frequency(outcomes, Status.Code.OK)).isGreaterThanOrEqualTo(QUEUE);
    assertThat(outcome(askMany(channel, 1, 50).get(0))).isEqualTo(Status.Code.OK);
  }

  @Test
  void aDeadlineTakesAQueryOutOfTheQueue() throws IOException {
    List<Future<?>> ahead = askMany(channel, 4, 60);
    await()
        .pollInterval(Duration.ofMillis(5))
        .until(() -> Services.metric(server, "scopecast_cell_queued_queries") > 0);
    assertThat(
            outcome(
                CellServiceGrpc.newFutureStub(channel)
                    .withDeadlineAfter(Duration.ofMillis(150))
                    .query(request(60).build())))
        .isEqualTo(Status.Code.DEADLINE_EXCEEDED);
    assertThat(ahead.stream().map(LimitsIT::outcome)).containsOnly(Status.Code.OK);
    assertThat(
            Services.metric(
                server, "scopecast_cell_query_seconds_count{kind=\"nearest\",status=\"CANCELLED\""))
        .isPositive();
  }

  @Test
  void aShutdownEndsSubscriptionsAndAnswersWhatIsQueued() throws Exception {
    try (ServiceProcess own = launch(folder.resolve("own"))) {
      ManagedChannel toOwn = Channels.open(own.address(), Credentials.NONE);
      var reports =
          CellServiceGrpc.newBlockingStub(toOwn)
              .subscribe(
                  SubscribeRequest.newBuilder().setPosition(ScopeCodec.encode(at(9, 9))).build());
      reports.next();
      List<Future<?>> queued = askMany(toOwn, QUEUE, 0);
      await()
          .pollInterval(Duration.ofMillis(5))
          .until(() -> Services.metric(own, "scopecast_cell_queued_queries") > 0);
      own.process().toHandle().destroy();
      assertThat(queued.stream().map(LimitsIT::outcome)).containsOnly(Status.Code.OK);
      assertThatThrownBy(() -> reports.forEachRemaining(report -> {}))
          .hasMessageContaining("UNAVAILABLE: the cell service is shutting down");
      assertThat(own.process().waitFor()).isEqualTo(143);
      toOwn.shutdownNow();
    }
  }
}
