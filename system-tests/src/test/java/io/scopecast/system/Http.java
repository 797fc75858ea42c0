package io.scopecast.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.cli.ServiceProcess;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Calls the HTTP API of a test's own server. */
final class Http {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  record Reply(int code, JsonNode json) {}

  private Http() {}

  /** The line is a method and a path, and the headers are names and values in turn. */
  static Reply send(ServiceProcess server, String line, String body, String... headers)
      throws IOException, InterruptedException {
    var response =
        CLIENT.send(request(server, line, body, headers), HttpResponse.BodyHandlers.ofString());
    return new Reply(response.statusCode(), new ObjectMapper().readTree(response.body()));
  }

  static Stream<String> lines(ServiceProcess server, String line, String... headers)
      throws IOException, InterruptedException {
    return CLIENT
        .send(request(server, line, "", headers), HttpResponse.BodyHandlers.ofLines())
        .body();
  }

  /** Sends requests just as they are written, and reads until the server closes the connection. */
  static String exchange(ServiceProcess server, String requests) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", URI.create(server.url("/")).getPort())) {
      socket.getOutputStream().write(requests.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  /** Each operation of an OpenAPI document, as its method and its path. */
  static List<String> operations(JsonNode document) {
    return document
        .get("paths")
        .propertyStream()
        .flatMap(
            path ->
                path.getValue()
                    .propertyStream()
                    .map(method -> method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey()))
        .toList();
  }

  static String point(String id, double lon, double lat) {
    return """
    {"type": "Feature", "id": "%s", "geometry": {"type": "Point", "coordinates": [%s, %s]}}
    """
        .formatted(id, lon, lat);
  }

  private static HttpRequest request(
      ServiceProcess server, String line, String body, String... headers) {
    String[] parts = line.split(" ", 2);
    var request =
        HttpRequest.newBuilder(URI.create(server.url(parts[1])))
            .method(parts[0], HttpRequest.BodyPublishers.ofString(body));
    return (headers.length == 0 ? request : request.headers(headers)).build();
  }
}
