package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.grpc.ManagedChannel;
import io.scopecast.auth.Credentials;
import io.scopecast.client.ClientListener;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.query.Query;
import io.scopecast.v1.AdminServiceGrpc;
import io.scopecast.v1.CellServiceGrpc;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.SubscribeRequest;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.Channels;
import io.scopecast.wire.ScopeCodec;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What ends when a signed token expires, and how the libraries renew theirs. */
class TokenExpiryIT extends WithSignedTokens {
  @Test
  void eventsNameNoOtherLayerAndEndWhenTheTokenDoes() throws Exception {
    String token =
        provider.sign(IdentityProvider.claims("brief", "query:open", Duration.ofSeconds(3)));
    Stream<String> lines =
        Http.lines(server, "GET /v1/reports?lon=1&lat=1", "Authorization", "Bearer " + token);
    admin.apply(Edit.put("secret", site("b", 1, 1.1)));
    admin.apply(Edit.put("open", site("far", 50, 50)));

    assertThat(String.join("\n", lines.toList()))
        .contains("\"layer_id\":1")
        .doesNotContain("\"layer_id\":2")
        .endsWith(
            "event: end\n"
                + "data: {\"status\":\"UNAUTHENTICATED\",\"message\":\"the token has expired\"}\n");
  }

  @Test
  void streamsEndWhenTheTokenDoesAndAnUnfinishedImportDoesNotLand() throws Exception {
    String token =
        provider.sign(IdentityProvider.claims("brief", EVERYTHING, Duration.ofSeconds(2)));
    ManagedChannel channel = Channels.open(server.address(), Credentials.NONE.withToken(token));
    var queries = CellServiceGrpc.newBlockingV2Stub(channel).queryStream();
    var reports =
        CellServiceGrpc.newBlockingStub(channel)
            .subscribe(
                SubscribeRequest.newBuilder().setPosition(ScopeCodec.encode(at(1, 1))).build());
    var upload = AdminServiceGrpc.newBlockingV2Stub(channel).importLayer();
    upload.write(
        ImportLayerRequest.newBuilder()
            .setLayer("late")
            .setKind(AdminCodec.encode(LayerKind.POINTS))
            .build());

    assertThat(
            List.of(
                catchThrowable(queries::read),
                catchThrowable(upload::read),
                catchThrowable(() -> reports.forEachRemaining(report -> {}))))
        .extracting(Throwable::getMessage)
        .containsOnly("UNAUTHENTICATED: the token has expired");
    assertThat(admin.layers()).extracting(LayerInfo::name).doesNotContain("late");
    channel.shutdownNow();
  }

  @Test
  void theLibrariesRenewTheirTokensAndKeepTheCache() throws Exception {
    admin.apply(new Edit.Import("stops", LayerKind.POINTS, List.of(site("a", 1, 1))));
    AtomicInteger asked = new AtomicInteger();
    Callable<String> brief =
        () ->
            provider.sign(
                IdentityProvider.claims("phone", "query:stops write:stops", Duration.ofSeconds(2)));
    Credentials renewing =
        Credentials.NONE.withTokenSupplier(
            () -> {
              if (asked.incrementAndGet() == 2) {
                throw new IOException("the provider is down");
              }
              return brief.call();
            });
    List<String> heard = new CopyOnWriteArrayList<>();
    AtomicInteger requests = new AtomicInteger();
    ClientListener counter =
        new ClientListener() {
          @Override
          public void onRequest(Query query) {
            requests.incrementAndGet();
          }
        };
    try (Scopecast client =
            Scopecast.builder().credentials(renewing).listener(counter).connect(server.address());
        ScopecastAdmin writer =
            ScopecastAdmin.connect(server.address(), Credentials.NONE.withTokenSupplier(brief))) {
      client.moveTo(at(1.1, 1.1));
      client.watch(Query.nearest("stops"), answer -> heard.add(answer.first().orElseThrow().id()));
      await().until(() -> !heard.isEmpty());
      assertThat(writer.layers()).hasSize(1);
      await().atMost(Duration.ofSeconds(30)).until(() -> asked.get() >= 4);

      assertThat(client.ask(Query.nearest("stops"), Freshness.STRICT).fromCache()).isTrue();
      assertThat(requests).hasValue(1);
      writer.apply(Edit.put("stops", site("b", 1.1, 1.1)));
      await().untilAsserted(() -> assertThat(heard).containsExactly("a", "b"));
    }
  }

  @Test
  void aSupplierWhoseTokensAreAllRefusedFailsTheCall() {
    try (Scopecast client =
        Scopecast.builder()
            .credentials(
                Credentials.NONE.withTokenSupplier(() -> provider.sign(good().audience("other"))))
            .connect(server.address())) {
      client.moveTo(at(1, 1));
      assertThatThrownBy(() -> client.nearest("open"))
          .hasMessage("the token is for another audience (aud)");
    }
  }
}
