package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.square;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.scopecast.auth.Credentials;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.QueryBatchRequest;
import io.scopecast.v1.SubscribeRequest;
import io.scopecast.wire.Channels;
import io.scopecast.wire.ScopeCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the tokens of an identity provider allow, on every RPC and route. */
class SignedTokensIT extends WithSignedTokens {
  private static List<String> routesTo(String layer) throws Exception {
    return Stream.concat(
            Http.operations(send("GET /v1/openapi.json", STATIC).json()).stream(),
            Stream.of(
                "GET /q/metrics",
                "GET /map/fleet",
                "PUT /map/fleet",
                "GET /map/cells",
                "GET /map/encodings?layer={layer}"))
        .map(route -> route.replace("{layer}", layer).replace("{id}", "x"))
        .toList();
  }

  static Stream<Arguments> badTokens() throws Exception {

    String[] small = provider.token("query:open").split("\\.");
    return Stream.of(
        Arguments.of(
            "has expired",
            provider.sign(IdentityProvider.claims("someone", EVERYTHING, Duration.ofSeconds(-1)))),
        Arguments.of("well-formed, signed JWT", new PlainJWT(good().build()).serialize()),
        Arguments.of(
            "not signed with a key", IdentityProvider.sign(good(), IdentityProvider.newKey(null))),
        Arguments.of("not signed with a key", IdentityProvider.signWithSecret(good())),
        Arguments.of(
            "not signed with a key",
            small[0] + "." + provider.token(EVERYTHING).split("\\.")[1] + "." + small[2]));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("badTokens")
  void everyRpcAndRouteRefusesABadToken(String reason, String token) throws Exception {
    for (String method : Rpcs.methods(server, STATIC)) {
      assertThat(
              Rpcs.call(server, method, token, com.google.protobuf.Empty.getDefaultInstance())
                  == Status.Code.UNAUTHENTICATED)
          .as(method)
          .isEqualTo(!method.startsWith("grpc.health."));
    }
    for (String route : routesTo("open")) {
      Http.Reply reply = send(route, token);
      assertThat(reply.code()).as(route).isEqualTo(401);
      assertThat(reply.json().path("message").asText()).contains(reason);
    }
  }

  @Test
  void eachClaimThatIsWrongIsNamed() throws Exception {
    Map<String, JWTClaimsSet.Builder> wrong =
        Map.of(
            "(iss)", good().issuer("https://other.example.org"),
            "(aud)", good().audience("other"),
            "(sub)", good().subject(null),
            "(exp)", good().expirationTime(null),
            "(nbf)", good().notBeforeTime(java.util.Date.from(Instant.now().plusSeconds(600))),
            "max-lifetime", IdentityProvider.claims("someone", EVERYTHING, Duration.ofDays(2)));
    for (var each : wrong.entrySet()) {
      assertThat(send("GET /v1/layers", provider.sign(each.getValue())).json().toString())
          .contains("UNAUTHENTICATED", each.getKey());
    }
    assertThat(
            send("GET /v1/layers", provider.sign(good().claim("scope", List.of("query:sec*"))))
                .json()
                .findValuesAsText("name"))
        .containsExactly("secret");
  }

  @Test
  void everyRouteRefusesATokenForAnotherLayerOrAnotherRight() throws Exception {
    Set<String> layerless =
        Set.of("GET /v1/reports", "GET /v1/layers", "GET /v1/openapi.json", "GET /map/cells");
    for (String route : routesTo("secret")) {
      assertThat(send(route, provider.token(ON_OPEN)).code() == 403)
          .as(route)
          .isEqualTo(!layerless.contains(route));
    }
    for (String route :
        routesTo("absent").stream().filter(route -> route.contains("absent")).toList()) {
      boolean queries = route.matches("GET .*(?<!features)|POST .*/within");
      String needed = queries ? "query" : route.startsWith("GET") ? "export" : "write";
      for (String right : List.of("query", "export", "write")) {
        Http.Reply reply = send(route, provider.token(right + ":absent"));
        assertThat(reply.code() == 403)
            .as(route + " with " + right)
            .isEqualTo(!right.equals(needed));
        assertThat(reply.json().toString()).doesNotContain("secret");
      }
    }
    assertThat(send("GET /v1/reports", provider.token("write:*")).code()).isEqualTo(403);
  }

  @Test
  void everyRpcRefusesATokenForAnotherLayer() throws Exception {
    String token = provider.token(ON_OPEN);
    var named = io.scopecast.v1.DropLayerRequest.newBuilder().setLayer("secret").build();
    // The other requests of the admin service name their layer in the same field.
    var changes = io.scopecast.v1.ChangeFeaturesRequest.newBuilder().setLayer("secret").build();
    List<String> methods =
        Rpcs.methods(server, token).stream()
            .filter(method -> method.matches("scopecast.v1.(Admin|Data).*(?<!ListLayers)"))
            .toList();
    assertThat(methods).hasSize(10);
    for (String method : methods) {
      assertThat(
              Rpcs.call(
                  server, method, token, method.endsWith("/ChangeFeatures") ? changes : named))
          .as(method)
          .isEqualTo(Status.Code.PERMISSION_DENIED);
    }

    ManagedChannel channel = Channels.open(server.address(), Credentials.NONE.withToken(token));
    var cell = CellServiceGrpc.newBlockingV2Stub(channel);
    assertThatThrownBy(() -> cell.query(queryOf("secret")))
        .hasMessage("PERMISSION_DENIED: this token may not query layer 'secret'");
    var stream = cell.queryStream();
    stream.write(queryOf("secret"));
    var batch =
        cell.queryBatch(
            QueryBatchRequest.newBuilder()
                .addQueries(queryOf("secret"))
                .addQueries(queryOf("open"))
                .build());
    assertThat(List.of(stream.read(), batch.getResponses(0), batch.getResponses(1)))
        .extracting(response -> response.getError().getCode())
        .containsExactly(7, 7, 0);
    channel.shutdownNow();

    assertThat(
            Rpcs.call(
                server, "scopecast.v1.CellService/Subscribe", provider.token("export:*"), named))
        .isEqualTo(Status.Code.PERMISSION_DENIED);
    try (ScopecastAdmin limited = adminWith(token)) {
      assertThat(limited.layers()).extracting(LayerInfo::name).containsExactly("open");
      assertThat(limited.export("open").features()).isNotEmpty();
    }
  }

  @Test
  void aWriterOfValuesCannotChangeADistributionThatIsNotItsOwn() {
    admin.apply(new Edit.Import("shared", LayerKind.SCOPES, List.of(square("a", 0, 0, 1))));
    admin.apply(new Edit.Import("fares", LayerKind.VALUES, "shared", List.of()));
    try (ScopecastAdmin limited = adminWith(provider.token("write:fares write:tolls"))) {
      for (Edit edit :
          List.of(
              Edit.put("fares", square("a", 5, 5, 1)),
              new Edit.Import("tolls", LayerKind.VALUES, "shared", List.of()))) {
        assertThatThrownBy(() -> limited.apply(edit))
            .hasMessage("this token may not write layer 'shared'");
      }
      assertThat(limited.apply(Edit.put("fares", square("a", 0, 0, 1).withShape(null))).upserted())
          .isOne();
      assertThat(
              limited
                  .apply(new Edit.Import("tolls", LayerKind.VALUES, List.of(square("a", 0, 0, 1))))
                  .upserted())
          .isOne();
    }
  }

  @Test
  void aSubjectHasOneAllowanceOverAllItsTokensAndConnections() {
    List<ManagedChannel> channels =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    Channels.open(
                        server.address(),
                        Credentials.NONE.withToken(
                            provider.sign(good().subject("greedy").jwtID("" + i)))))
            .toList();
    var subscribe = SubscribeRequest.newBuilder().setPosition(ScopeCodec.encode(at(1, 1))).build();
    var batch =
        QueryBatchRequest.newBuilder()
            .addAllQueries(Collections.nCopies(200, queryOf("open")))
            .build();
    try (Context.CancellableContext streams = Context.current().withCancellation()) {
      streams.run(
          () -> {
            channels
                .subList(0, 5)
                .forEach(
                    channel ->
                        CellServiceGrpc.newBlockingStub(channel).subscribe(subscribe).next());
            assertThatThrownBy(
                    () ->
                        CellServiceGrpc.newBlockingStub(channels.get(5))
                            .subscribe(subscribe)
                            .next())
                .hasMessageContaining("a token's subject may have 5 calls open");
          });
    }
    await()
        .untilAsserted(
            () ->
                assertThatThrownBy(
                        () ->
                            channels.forEach(
                                channel ->
                                    CellServiceGrpc.newBlockingStub(channel).queryBatch(batch)))
                    .hasMessageContaining("a token's subject may send 200 requests a second"));
    try (ScopecastAdmin other = adminWith(provider.token(EVERYTHING))) {
      assertThat(other.layers()).isNotEmpty();
    }
    channels.forEach(ManagedChannel::shutdownNow);
  }

  @Test
  void aNewKeyIsTakenUpAndTheOldOneDroppedAndMadeUpKeysDoNotFloodTheProvider() throws Exception {
    String old = provider.token(EVERYTHING);
    assertThat(send("GET /v1/layers", old).code()).isEqualTo(200);
    int before = provider.readings();
    provider.replaceKey();

    Eventually.holds(
        () -> assertThat(send("GET /v1/layers", provider.token(EVERYTHING)).code()).isEqualTo(200));
    Eventually.holds(() -> assertThat(send("GET /v1/layers", old).code()).isEqualTo(401));
    RSAKey stranger = IdentityProvider.newKey(null);
    for (int i = 0; i < 30; i++) {
      assertThat(
              send(
                      "GET /v1/layers",
                      IdentityProvider.sign(
                          good(), new RSAKey.Builder(stranger).keyID("made-up-" + i).build()))
                  .code())
          .isIn(401, 503);
    }
    assertThat(provider.readings() - before).isLessThan(10);
  }
}
