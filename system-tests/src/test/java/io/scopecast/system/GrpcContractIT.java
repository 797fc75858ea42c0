package io.scopecast.system;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServiceResponse;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.v1.AdminServiceGrpc;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.QueryBatchRequest;
import io.scopecast.v1.QueryRequest;
import io.scopecast.v1.QueryResponse;
import io.scopecast.v1.SubscribeRequest;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.ScopeCodec;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Uses the generated stubs alone, as a client in another language would. */
@Timeout(120)
class GrpcContractIT {
  @TempDir static Path folder;
  static ServiceProcess server;
  static ManagedChannel channel;
  static ScopecastAdmin admin;

  @BeforeAll
  static void start() throws Exception {
    server = Services.standalone(folder);
    channel = Grpc.newChannelBuilder(server.address(), InsecureChannelCredentials.create()).build();
    admin = ScopecastAdmin.connect(server.address());
    admin.apply(new Edit.Import("sites", LayerKind.POINTS, sites(0, 0, 10, 0)));
  }

  @AfterAll
  static void stop() {
    admin.close();
    channel.shutdownNow();
    server.close();
  }

  private static QueryRequest.Builder nearest(double lon, double lat) {
    return QueryRequest.newBuilder()
        .setLayer("sites")
        .setPosition(io.scopecast.v1.Position.newBuilder().setLon(lon).setLat(lat))
        .setNearest(QueryRequest.Nearest.getDefaultInstance());
  }

  static Stream<Arguments> badQueries() {
    return Stream.of(
        Arguments.of(nearest(Double.NaN, 0), "INVALID_ARGUMENT: lon"),
        Arguments.of(nearest(0, Double.POSITIVE_INFINITY), "INVALID_ARGUMENT: lat"),
        Arguments.of(nearest(0, 91), "INVALID_ARGUMENT: lat"),
        Arguments.of(nearest(0, 0).clearPosition(), "INVALID_ARGUMENT: position"),
        Arguments.of(nearest(0, 0).clearKind(), "INVALID_ARGUMENT: the kind"),
        Arguments.of(nearest(0, 0).setLayer("nope"), "NOT_FOUND: no layer 'nope'"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badQueries")
  void aBadQueryNamesTheField(QueryRequest.Builder request, String error) {
    assertThatThrownBy(() -> CellServiceGrpc.newBlockingStub(channel).query(request.build()))
        .hasMessageStartingWith(error);
  }

  @Test
  void aBadSubscriptionNamesTheField() {
    SubscribeRequest request =
        SubscribeRequest.newBuilder().setPosition(nearest(0, 91).getPosition()).build();
    assertThatThrownBy(() -> CellServiceGrpc.newBlockingStub(channel).subscribe(request).next())
        .hasMessageStartingWith("INVALID_ARGUMENT: lat");
  }

  @Test
  void aUnaryQueryHasAScope() {
    var answer = CellServiceGrpc.newBlockingStub(channel).query(nearest(9, 1).build()).getAnswer();
    assertThat(answer.getFeatures(0).getId()).isEqualTo("s1");
    assertThat(ScopeCodec.decode(answer.getScope()).contains(at(5.1, 0))).isTrue();
  }

  @Test
  void aStreamAnswersPipelinedQueriesAndOutlivesABadOne() throws Exception {
    var stream = CellServiceGrpc.newBlockingV2Stub(channel).queryStream();
    for (int id = 0; id < 1_000; id++) {
      stream.write(nearest(id % 2 * 10, id == 500 ? 91 : 0).setId(id).build());
    }
    stream.halfClose();
    Set<Long> answered = new HashSet<>();
    for (QueryResponse response = stream.read(); response != null; response = stream.read()) {
      answered.add(response.getId());
      if (response.getId() == 500) {
        assertThat(response.getError().getCode()).isEqualTo(Status.Code.INVALID_ARGUMENT.value());
      } else {
        assertThat(response.getAnswer().getFeatures(0).getId())
            .isEqualTo("s" + response.getId() % 2);
      }
    }
    assertThat(answered).hasSize(1_000);
  }

  @Test
  void aBatchIsAnsweredInOrderAndOutlivesABadQuery() {
    var stub = CellServiceGrpc.newBlockingStub(channel);
    var batch = QueryBatchRequest.newBuilder();
    assertThat(stub.queryBatch(batch.build()).getResponsesList()).isEmpty();
    IntStream.range(0, 256).forEach(i -> batch.addQueries(nearest(i % 2 * 10, i == 3 ? 91 : 0)));
    assertThat(stub.queryBatch(batch.build()).getResponsesList())
        .extracting(
            each ->
                each.hasError()
                    ? each.getError().getMessage().substring(0, 3)
                    : each.getAnswer().getFeatures(0).getId())
        .isEqualTo(IntStream.range(0, 256).mapToObj(i -> i == 3 ? "lat" : "s" + i % 2).toList());
    assertThatThrownBy(() -> stub.queryBatch(batch.addQueries(nearest(0, 0)).build()))
        .hasMessageContaining("INVALID_ARGUMENT: a batch has at most 256");
  }

  @Test
  void anImportLandsWholeOrNotAtAll() throws Exception {
    Random random = new Random(1);
    List<Feature> many = sites(60_000, () -> anywhere(Space.EARTH, random));
    List<Feature> spoiled = Stream.concat(many.stream(), Stream.of(site("bad", 0, 99))).toList();
    assertThatThrownBy(() -> admin.apply(new Edit.Import("many", LayerKind.POINTS, spoiled)))
        .hasMessageContaining("feature 'bad': lat");

    var abandoned = AdminServiceGrpc.newBlockingV2Stub(channel).importLayer();
    abandoned.write(
        ImportLayerRequest.newBuilder()
            .setLayer("many")
            .setKind(AdminCodec.encode(LayerKind.POINTS))
            .build());
    abandoned.cancel("changed my mind", null);
    assertThat(admin.layers()).extracting(LayerInfo::name).doesNotContain("many");

    admin.apply(new Edit.Import("many", LayerKind.POINTS, many));
    assertThat(new HashSet<>(admin.export("many").features()).equals(new HashSet<>(many))).isTrue();
  }

  @Test
  void anAnswerPastItsLimitIsRefusedAndTheStreamGoesOn() {
    List<Feature> wordy =
        sites(100, () -> at(1, 1)).stream()
            .map(site -> site.with("text", Value.of("x".repeat(50_000))))
            .toList();
    admin.apply(new Edit.Import("wordy", LayerKind.POINTS, wordy));
    var batch =
        QueryBatchRequest.newBuilder()
            .addAllQueries(Collections.nCopies(100, nearest(0, 0).setLayer("wordy").build()));
    assertThat(
            CellServiceGrpc.newBlockingStub(channel).queryBatch(batch.build()).getResponsesList())
        .filteredOn(QueryResponse::hasAnswer)
        .hasSize(79);
    try (Scopecast client = Scopecast.connect(server.address())) {
      client.moveTo(at(0, 0));
      assertThatThrownBy(() -> client.ask(Query.nearest("wordy").count(100)))
          .hasMessageContaining("the limit is 4000000");
      assertThat(client.nearest("wordy").features()).hasSize(1);
    }
  }

  @Test
  void healthAndReflectionAreOn() throws Exception {
    assertThat(
            HealthGrpc.newBlockingStub(channel)
                .check(HealthCheckRequest.getDefaultInstance())
                .getStatus())
        .isEqualTo(ServingStatus.SERVING);
    var reflection = ServerReflectionGrpc.newBlockingV2Stub(channel).serverReflectionInfo();
    reflection.write(ServerReflectionRequest.newBuilder().setListServices("").build());
    assertThat(reflection.read().getListServicesResponse().getServiceList())
        .extracting(ServiceResponse::getName)
        .contains(
            "scopecast.v1.CellService", "scopecast.v1.DataService", "scopecast.v1.AdminService");
    reflection.halfClose();
  }
}
