package io.scopecast.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A real nginx on loopback. */
final class Nginx {
  private static final Path SHIPPED = Path.of(System.getProperty("scopecast.home"), "deploy/nginx");

  private Nginx() {}

  /** The shipped configuration, with each of these texts replaced by its value. */
  static String shipped(Map<String, String> replacements) throws IOException {
    String text =
        Files.readString(SHIPPED.resolve("upstreams.conf"))
            + Files.readString(SHIPPED.resolve("scopecast.conf"));
    for (var each : replacements.entrySet()) {
      assertThat(text).contains(each.getKey());
      text = text.replace(each.getKey(), each.getValue());
    }
    return text;
  }

  /** {@code port} is one of those on which the configuration listens. */
  static Daemon start(Path parent, int port, String httpBlock) throws IOException {
    Path folder = Daemon.folderIn(parent, "nginx");
    String paths =
        Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
            .map(kind -> kind + "_temp_path " + kind + ";")
            .collect(Collectors.joining());
    Files.writeString(
        folder.resolve("nginx.conf"),
        "daemon off; pid pid; events {} http { access_log off;" + paths + httpBlock + "}");
    return new Daemon(
        folder, port, "/usr/sbin/nginx", "-p", folder + "/", "-c", "nginx.conf", "-e", "stderr");
  }
}
