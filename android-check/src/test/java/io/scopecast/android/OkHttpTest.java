package io.scopecast.android;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.InsecureServerCredentials;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OkHttpTest {
  private static final List<String> WHOLE_RUN =
      List.of("fetched far", "cached far", "watched far", "watched near", "cached near");
  private static final String PASSWORD = "for-a-test";

  private static ClassLoader application;

  @TempDir Path temp;

  @BeforeAll
  static void loadTheApplication() throws IOException {
    List<URL> urls = new ArrayList<>(List.of(new File("target/test-classes").toURI().toURL()));
    for (File file : ApplicationClassPath.read()) {
      urls.add(file.toURI().toURL());
    }
    application =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }

  @Test
  void theApplicationHasNeitherNettyNorMicrometer() throws IOException {
    assertThat(ApplicationClassPath.read())
        .extracting(File::getName)
        .anyMatch(name -> name.startsWith("grpc-okhttp"))
        .noneMatch(name -> name.contains("netty") || name.contains("micrometer"));
  }

  @Test
  void asksWatchesAndSavesInPlainText() throws Exception {
    assertThat(run(InsecureServerCredentials.create(), NettyServer.TOKEN, null))
        .isEqualTo(WHOLE_RUN);
  }

  @Test
  void asksWatchesAndSavesOverTls() throws Exception {
    Path authority = temp.resolve("ca.pem");
    assertThat(run(selfSigned(authority), NettyServer.TOKEN, authority)).isEqualTo(WHOLE_RUN);
  }

  @Test
  void aWrongTokenIsRefused() throws Exception {
    assertThat(run(InsecureServerCredentials.create(), "wrong", null))
        .isEqualTo(List.of("UNAUTHENTICATED"));
  }

  private Object run(ServerCredentials credentials, String token, @Nullable Path authority)
      throws Exception {
    try (NettyServer server = new NettyServer(credentials)) {
      Runnable edit = () -> server.put("near", 10.01);
      return application
          .loadClass(Application.class.getName())
          .getMethod("run", String.class, String.class, Path.class, Path.class, Runnable.class)
          .invoke(null, server.address(), token, authority, temp.resolve("cache"), edit);
    }
  }

  private ServerCredentials selfSigned(Path certificate) throws Exception {
    File store = temp.resolve("server.p12").toFile();
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(
        List.of(
            "-genkeypair -alias server -keyalg EC -dname CN=test -ext san=ip:127.0.0.1"
                .split(" ")));
    command.addAll(List.of("-storepass", PASSWORD, "-keystore", store.getPath()));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(store, PASSWORD.toCharArray());
    String encoded =
        Base64.getMimeEncoder().encodeToString(keys.getCertificate("server").getEncoded());
    Files.writeString(
        certificate, "-----BEGIN CERTIFICATE-----\n" + encoded + "\n-----END CERTIFICATE-----\n");
    KeyManagerFactory managers =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(keys, PASSWORD.toCharArray());
    return TlsServerCredentials.newBuilder().keyManager(managers.getKeyManagers()).build();
  }
}
