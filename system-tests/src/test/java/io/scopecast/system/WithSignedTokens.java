package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;

import com.nimbusds.jwt.JWTClaimsSet;
import io.scopecast.auth.Credentials;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.wire.QueryCodec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A server that takes the tokens of an identity provider, with the layers "open" and "secret". */
@Timeout(180)
abstract class WithSignedTokens {
  static final String STATIC = "write-77b2e0";
  static final String EVERYTHING = "query:* export:* write:*";
  static final String ON_OPEN = "openid query:open export:open write:open";
  static final Duration HOUR = Duration.ofHours(1);

  @TempDir static Path folder;
  static IdentityProvider provider;
  static ServiceProcess server;
  static ScopecastAdmin admin;

  @BeforeAll
  static void start() throws Exception {
    provider = new IdentityProvider();
    Map<String, String> settings = new HashMap<>(provider.settings());
    settings.putAll(
        Map.of(
            "scopecast.data.dir",
            folder.toString(),
            "scopecast.auth.write-tokens",
            STATIC,
            "scopecast.cell.report-interval",
            "100ms",
            "scopecast.limits.subject-streams",
            "5",
            "scopecast.limits.subject-request-rate",
            "200"));
    server = Services.start("deploy/standalone", 0, settings);
    admin = adminWith(STATIC);
    // A cold server may take longer over its first signature than the briefest tokens here last.
    send("GET /v1/layers", provider.token(ON_OPEN));
    for (String layer : List.of("open", "secret")) {
      admin.apply(new Edit.Import(layer, LayerKind.POINTS, List.of(site("a", 1, 1))));
    }
  }

  @AfterAll
  static void stop() {
    admin.close();
    server.close();
    provider.close();
  }

  static ScopecastAdmin adminWith(String token) {
    return ScopecastAdmin.connect(server.address(), Credentials.NONE.withToken(token));
  }

  static Http.Reply send(String line, String token) throws Exception {
    return Http.send(server, line, "", "Authorization", "Bearer " + token);
  }

  static io.scopecast.v1.QueryRequest queryOf(String layer) {
    return QueryCodec.encode(0, new QueryRequest(Query.nearest(layer), at(1, 1)));
  }

  static JWTClaimsSet.Builder good() {
    return IdentityProvider.claims("someone", EVERYTHING, HOUR);
  }
}
