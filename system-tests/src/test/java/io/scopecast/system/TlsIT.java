package io.scopecast.system;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.auth.Credentials;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.client.Scopecast;
import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(90)
class TlsIT {
  @TempDir Path folder;

  /** Writes name.pem and name.key, for a certificate that is its own authority. */
  private void certify(String name) throws Exception {
    Path store = folder.resolve(name + ".p12");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-keystore",
                store.toString()));
    command.addAll(
        List.of(
            ("-genkeypair -keyalg EC -alias key -storepass secret -ext san=ip:127.0.0.1 -dname CN="
                    + name)
                .split(" ")));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
    Files.writeString(
        folder.resolve(name + ".pem"), pem("CERTIFICATE", keys.getCertificate("key").getEncoded()));
    Files.writeString(
        folder.resolve(name + ".key"),
        pem("PRIVATE KEY", keys.getKey("key", "secret".toCharArray()).getEncoded()));
  }

  private static String pem(String kind, byte[] bytes) {
    return "-----BEGIN "
        + kind
        + "-----\n"
        + Base64.getMimeEncoder().encodeToString(bytes)
        + "\n-----END "
        + kind
        + "-----\n";
  }

  private Map<String, String> settings(String name, String... more) {
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "scopecast.https-port",
                "0",
                "scopecast.data.dir",
                folder.resolve("data").toString()));
    settings.put("scopecast.tls.certificate", folder.resolve(name + ".pem").toString());
    settings.put("scopecast.tls.key", folder.resolve(name + ".key").toString());
    for (int i = 0; i < more.length; i += 2) {
      settings.put("scopecast." + more[i], more[i + 1]);
    }
    return settings;
  }

  @Test
  void clientsUseTlsAndTheServicesMutualTlsWithATokenBetweenThem() throws Exception {
    for (String name : List.of("data", "cell")) {
      certify(name);
    }
    Path dataCa = folder.resolve("data.pem");
    Path cellCa = folder.resolve("cell.pem");
    try (ServiceProcess data =
            Services.start(
                "data-server",
                0,
                settings("data", "tls.client-ca", "" + cellCa, "auth.write-tokens", "inner"));
        ServiceProcess cell =
            Services.start(
                "cell-service",
                0,
                settings(
                    "cell",
                    "cell.data-server",
                    data.address(),
                    "cell.data-server-ca",
                    "" + dataCa,
                    "cell.data-server-token",
                    "inner"))) {
      Credentials anonymous = Credentials.NONE.withToken("inner").withTls(dataCa);
      try (ScopecastAdmin admin =
              ScopecastAdmin.connect(
                  data.address(), anonymous.withCertificate(cellCa, folder.resolve("cell.key")));
          Scopecast client =
              Scopecast.builder()
                  .credentials(Credentials.NONE.withTls(cellCa))
                  .connect(cell.address())) {
        admin.apply(new Edit.Import("sites", LayerKind.POINTS, sites(1, 1)));
        client.moveTo(at(0, 0));
        assertThat(client.nearest("sites").features()).isEqualTo(sites(1, 1));
      }
      assertThat(
              Http.send(data, "GET /v1/layers", "", "Authorization", "Bearer inner")
                  .json()
                  .toString())
          .contains("PERMISSION_DENIED", "client certificate");
      assertThat(Http.send(cell, "GET /v1/openapi.json", "").json().toString())
          .contains("PERMISSION_DENIED", "use HTTPS");
      Credentials plain = Credentials.NONE.withToken("inner");
      Credentials unknown = anonymous.withCertificate(dataCa, folder.resolve("data.key"));
      for (Credentials refused : List.of(plain, anonymous, unknown)) {
        try (ScopecastAdmin admin = ScopecastAdmin.connect(data.address(), refused)) {
          assertThatThrownBy(admin::layers).isInstanceOf(ScopecastException.class);
        }
      }
    }
  }
}
