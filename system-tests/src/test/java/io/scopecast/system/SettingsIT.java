package io.scopecast.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.cellservice.CellServiceConfig;
import io.scopecast.dataserver.DataServerConfig;
import io.scopecast.serving.AuthConfig;
import io.scopecast.serving.JwtConfig;
import io.scopecast.serving.LimitsConfig;
import io.scopecast.serving.ShutdownConfig;
import io.scopecast.serving.TlsConfig;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the manual and the deployment files against the settings that the services read. */
class SettingsIT {
  private static final Path HOME = Path.of(System.getProperty("scopecast.home"));

  static Map<String, String> defaults() {
    Map<String, String> defaults = new TreeMap<>(Map.of("scopecast.host", "127.0.0.1"));
    for (Class<?> config :
        List.of(
            DataServerConfig.class,
            CellServiceConfig.class,
            AuthConfig.class,
            JwtConfig.class,
            ShutdownConfig.class,
            TlsConfig.class,
            LimitsConfig.class)) {
      for (var method : config.getDeclaredMethods()) {
        WithDefault value = method.getAnnotation(WithDefault.class);
        String name = method.getName().replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
        defaults.put(
            config.getAnnotation(ConfigMapping.class).prefix() + "." + name,
            value == null ? "" : value.value());
      }
    }
    return defaults;
  }

  @Test
  void everySettingIsInTheManualWithItsDefault() throws IOException {
    String manual = Files.readString(HOME.resolve("docs/configuration.md"));
    defaults()
        .forEach(
            (name, value) ->
                assertThat(manual)
                    .contains("| `" + name + "` | " + (value.isEmpty() ? "|" : "`" + value + "`")));
  }

  @Test
  void aTemporaryServerIgnoresTheSettingsOfARealOne(@TempDir Path temp) throws Exception {
    Path sites = Files.writeString(temp.resolve("sites.csv"), "lon,lat\n0,0\n1,1\n");
    Path log = temp.resolve("log");
    ProcessBuilder emulate =
        new ProcessBuilder(
                Command.packaged(
                    List.of("-Dscopecast.home=" + HOME),
                    "emulate",
                    "--file=" + sites,
                    "--clients=2",
                    "--duration=1s"))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    // A setting with no default names a file, a peer or a secret, unless it is a size.
    defaults()
        .forEach(
            (name, value) -> {
              if (value.isEmpty() && !name.endsWith("-bytes")) {
                emulate.environment().put(variableOf(name), temp.resolve("absent").toString());
              }
            });
    emulate.environment().put("SCOPECAST_CELL_SHARD", "1");
    int status = emulate.start().waitFor();
    assertThat(status).as(Files.readString(log)).isZero();
  }

  private static String variableOf(String setting) {
    return setting.toUpperCase(Locale.ROOT).replaceAll("\\W", "_");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "compose.yaml",
        "Dockerfile",
        "kubernetes/data-server.yaml",
        "kubernetes/cell-service.yaml"
      })
  void deploymentFilesSetOnlySettingsThatExist(String file) throws IOException {
    Set<String> known = new HashSet<>(Set.of("SCOPECAST_TOKEN"));
    defaults().keySet().forEach(name -> known.add(variableOf(name)));
    assertThat(
            Pattern.compile("(?<!\\{)SCOPECAST_\\w+")
                .matcher(
                    Files.readString(HOME.resolve("deploy").resolve(file))
                        .replaceAll("(?m)^#.*", ""))
                .results()
                .map(found -> found.group()))
        .isNotEmpty()
        .isSubsetOf(known)
        // A shard would be named to outside clients by an address that only resolves inside.
        .doesNotContain("SCOPECAST_CELL_SHARDS");
  }
}
