package io.scopecast.emulator;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows a fleet on a server's live map, a few times a second. */
public final class MapFeed implements AutoCloseable {
  private static final int MAX_SHOWN = 2_000;
  private static final long INTERVAL_MILLIS = 200;
  private static final int TIMEOUT_MILLIS = 5_000;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Fleet fleet;
  private final URI route;
  private final @Nullable String token;
  private final Consumer<String> warn;
  private final ScheduledExecutorService sender = Executors.newSingleThreadScheduledExecutor();
  private volatile boolean viewed;
  private boolean warned;

  /**
   * Starts to send. The fleet drives on if the map cannot be reached, and {@code warn} hears once.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // A send reports its own failure.
  public MapFeed(Fleet fleet, URI map, @Nullable String token, Consumer<String> warn) {
    this.fleet = fleet;
    this.route = map.resolve("/map/fleet");
    this.token = token;
    this.warn = warn;
    sender.scheduleWithFixedDelay(this::send, 0, INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Whether somebody has the map open. */
  public boolean isViewed() {
    return viewed;
  }

  @Override
  public void close() {
    sender.shutdown();
  }

  private void send() {
    try {
      var request = (HttpURLConnection) route.toURL().openConnection(java.net.Proxy.NO_PROXY);
      request.setRequestMethod("PUT");
      request.setConnectTimeout(TIMEOUT_MILLIS);
      request.setReadTimeout(TIMEOUT_MILLIS);
      request.setInstanceFollowRedirects(false);
      request.setDoOutput(true);
      if (token != null) {
        request.setRequestProperty("Authorization", "Bearer " + token);
      }
      JSON.writeValue(request.getOutputStream(), picture());
      viewed = JSON.readTree(request.getInputStream()).path("viewed").asBoolean();
    } catch (IOException e) {
      viewed = false;
      if (!warned && !sender.isShutdown()) {
        warned = true;
        warn.accept("warning: cannot show the clients on the map: " + e.getMessage());
      }
    }
  }

  private JsonNode picture() {
    Figures figures = fleet.figures();
    ObjectNode picture =
        JSON.createObjectNode()
            .put("count", figures.clients())
            .put("queries", figures.queries())
            .put("hits", figures.hits())
            .put("requests", figures.requests())
            .put("wrong", figures.wrong());
    ArrayNode clients = picture.putArray("clients");
    fleet.drivers().stream()
        .limit(MAX_SHOWN)
        .forEach(
            driver ->
                clients
                    .addArray()
                    .add((float) driver.position().lon())
                    .add((float) driver.position().lat())
                    .add(driver.lastFix().name().toLowerCase(Locale.ROOT)));
    return picture;
  }
}
