package io.scopecast.map;

import static java.util.Objects.requireNonNull;

import io.scopecast.serving.HttpApi;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Serves the page and its scripts. They hold no data, so they need no token. */
@Singleton
final class MapPage {
  private static final String LEAFLET = "/META-INF/resources/webjars/leaflet/1.9.4/dist/";

  private static final List<String> OWN_FILES =
      List.of(
          "map.css",
          "icon.svg",
          "age.js",
          "api.js",
          "atlas.js",
          "fences.js",
          "charts.js",
          "editor.js",
          "encodings.js",
          "features.js",
          "fleet.js",
          "geometry.js",
          "main.js",
          "page.js",
          "properties.js",
          "scopecast.js",
          "scopes.js",
          "traveller.js",
          "view.js");

  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  /** Even if a feature's text got into the page as HTML, nothing in it could run. */
  private static final String POLICY =
      "default-src 'self'; img-src 'self' data: https://tile.openstreetmap.org; base-uri 'none';"
          + " form-action 'none'; frame-ancestors 'none'";

  void install(@Observes Router router, HttpApi api) throws IOException {
    Map<String, String> resources = new HashMap<>(Map.of("/", "/map/index.html"));
    OWN_FILES.forEach(name -> resources.put("/map/" + name, "/map/" + name));
    Stream.of("leaflet.js", "leaflet.css")
        .forEach(name -> resources.put("/map/" + name, LEAFLET + name));
    for (Map.Entry<String, String> each : resources.entrySet()) {
      api.publish(router, each.getKey(), headers(each.getValue()), read(each.getValue()));
    }
  }

  private static Map<String, String> headers(String resource) {
    String type = TYPES.get(resource.substring(resource.lastIndexOf('.') + 1));
    return Map.of(
        "Content-Type",
        type + "; charset=utf-8",
        "Content-Security-Policy",
        POLICY,
        "X-Content-Type-Options",
        "nosniff",
        "Cache-Control",
        "no-cache");
  }

  private static byte[] read(String resource) throws IOException {
    try (InputStream content = MapPage.class.getResourceAsStream(resource)) {
      return requireNonNull(content, resource).readAllBytes();
    }
  }
}
