package example;

import io.scopecast.client.Answer;
import io.scopecast.client.Scopecast;
import io.scopecast.core.space.Position;

/** Drives down the San Francisco peninsula. Its argument is a server with an airports layer. */
public final class NearestAirport {
  private NearestAirport() {}

  public static void main(String[] args) {
    try (Scopecast client = Scopecast.connect(args[0])) {
      for (int step = 0; step < 10; step++) {
        client.moveTo(Position.ofLonLat(-122.40 + 0.03 * step, 37.65 - 0.025 * step));
        Answer airport = client.nearest("airports");
        String source = airport.fromCache() ? "the cache" : "the server";
        System.out.println(airport.first().orElseThrow().id() + " from " + source);
      }
    }
  }
}
