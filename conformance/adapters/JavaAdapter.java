import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.auth.Credentials;
import io.scopecast.client.Answer;
import io.scopecast.client.ClientListener;
import io.scopecast.client.Freshness;
import io.scopecast.client.Geofence;
import io.scopecast.client.Scopecast;
import io.scopecast.client.Watch;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** The adapter of the Java library. */
public final class JavaAdapter implements ClientListener {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Map<String, Integer> counts =
      new ConcurrentHashMap<>(Map.of("requests", 0, "checks", 0, "subscriptions", 0));

  public static void main(String[] args) throws IOException {
    loadTransport();
    JavaAdapter adapter = new JavaAdapter();
    BufferedReader lines =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    JsonNode first = JSON.readTree(lines.readLine());
    try (Scopecast client =
        Scopecast.builder()
            .credentials(Credentials.NONE.withToken(first.get("token").asText()))
            .timeout(Duration.ofMillis(first.get("timeout").asLong()))
            .listener(adapter)
            .connect(first.get("connect").asText())) {
      say(Map.of());
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        try {
          say(adapter.obey(client, JSON.readTree(line)));
        } catch (ScopecastException e) {
          say(Map.of("error", e.code()));
        } catch (IllegalArgumentException e) {
          say(Map.of("error", ScopecastException.Code.INVALID_ARGUMENT));
        }
      }
    }
  }

  @Override
  public void onRequest(Query query) {
    counts.merge("requests", 1, Integer::sum);
  }

  @Override
  public void onCheck(Query query) {
    counts.merge("checks", 1, Integer::sum);
  }

  @Override
  public void onSubscribe() {
    counts.merge("subscriptions", 1, Integer::sum);
  }

  private Map<String, ?> obey(Scopecast client, JsonNode command) {
    JsonNode named = command.path("freshness");
    Freshness freshness =
        switch (named.asText()) {
          case "strict" -> Freshness.STRICT;
          case "offline" -> Freshness.OFFLINE;
          default -> Freshness.bounded(Duration.ofMillis(named.asLong(5_000)));
        };
    if (command.has("move")) {
      Position position =
          Position.ofLonLat(command.at("/move/0").asDouble(), command.at("/move/1").asDouble());
      if (command.has("time")) {
        client.moveTo(
            new Fix(
                position,
                Instant.ofEpochMilli(command.get("time").asLong()),
                command.path("accuracy").asDouble()));
      } else {
        client.moveTo(position);
      }
    } else if (command.has("ask")) {
      return summary(client.ask(queryOf(command.get("ask")), freshness));
    } else if (command.has("watch")) {
      client.watch(queryOf(command.get("watch")), freshness, new Relay());
    } else if (command.has("geofence")) {
      JsonNode fence = command.get("geofence");
      client.watch(
          Geofence.of(fence.get("layer").asText())
              .margin(fence.path("margin").asDouble())
              .dwell(Duration.ofMillis(fence.path("dwell").asLong())),
          freshness,
          new Relay());
    } else {
      return counts;
    }
    return Map.of();
  }

  private static Query queryOf(JsonNode json) {
    String layer = json.get("layer").asText();
    String where = json.path("where").asText();
    String[] select =
        json.path("select").valueStream().map(JsonNode::asText).toArray(String[]::new);
    switch (json.get("kind").asText()) {
      case "nearest" -> {
        Query.Nearest nearest =
            Query.nearest(layer)
                .count(json.path("k").asInt(1))
                .maxDistance(json.path("maxDistance").asDouble(Double.POSITIVE_INFINITY))
                .where(where);
        return select.length == 0 ? nearest : nearest.select(select);
      }
      case "zones" -> {
        Query.Zones zones = Query.zones(layer).where(where);
        return select.length == 0 ? zones : zones.select(select);
      }
      case "within" -> {
        Query.Within within =
            (json.has("radius")
                    ? Query.within(layer, json.get("radius").asDouble())
                    : Query.withinBox(
                        layer, json.get("width").asDouble(), json.get("height").asDouble()))
                .where(where);
        return select.length == 0 ? within : within.select(select);
      }
      default -> {
        return Query.value(layer);
      }
    }
  }

  private static Map<String, ?> summary(Answer answer) {
    return Map.of(
        "ids", answer.features().stream().map(Feature::id).toList(),
        "properties",
            answer.features().stream()
                .map(
                    feature ->
                        feature.properties().keySet().stream()
                            .collect(Collectors.toMap(name -> name, feature::asSent)))
                .toList(),
        "distances", answer.features().stream().map(answer::distanceMeters).toList(),
        "fromCache", answer.fromCache());
  }

  private static void say(Map<String, ?> message) {
    System.out.println(JSON.<JsonNode>valueToTree(message));
  }

  /** Passes on what a watch is told. */
  private static final class Relay implements Watch.Listener, Geofence.Listener {
    @Override
    public void onAnswer(Answer answer) {
      heard(summary(answer));
    }

    @Override
    public void onEvent(Geofence.Event event) {
      heard(
          Map.of(
              "event",
              event.kind().name().toLowerCase(Locale.ROOT),
              "zone",
              event.zone().id(),
              "cause",
              event.cause().name().toLowerCase(Locale.ROOT),
              "time",
              event.time().toEpochMilli()));
    }

    @Override
    public void onStale(ScopecastException cause) {
      heard(Map.of("status", "stale"));
    }

    @Override
    public void onFresh() {
      heard(Map.of("status", "fresh"));
    }

    @Override
    public void onError(ScopecastException failure) {
      heard(Map.of("error", failure.code()));
    }

    private static void heard(Map<String, ?> what) {
      say(Map.of("heard", what));
    }
  }

  /** A cold JVM takes seconds to load gRPC, which must not count against a scenario's timeout. */
  private static void loadTransport() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));
        Scopecast client =
            Scopecast.builder()
                .timeout(Duration.ofMillis(800))
                .connect("127.0.0.1:" + silent.getLocalPort())) {
      client.moveTo(Position.ofLonLat(0, 0));
      client.askAsync(Query.nearest("none")).exceptionally(timedOut -> null).join();
    }
  }
}
