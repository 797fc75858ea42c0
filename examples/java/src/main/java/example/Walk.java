package example;

import io.scopecast.client.Answer;
import io.scopecast.client.Scopecast;
import io.scopecast.core.space.Position;

/** Walks across San Francisco, and asks for the nearest cafe at each step. */
public final class Walk {
  public static void main(String[] args) {
    String server = System.getenv().getOrDefault("SCOPECAST_SERVER", "localhost:9000");
    try (Scopecast client = Scopecast.connect(server)) {
      for (int step = 0; step < 8; step++) {
        client.moveTo(Position.ofLonLat(-122.395 - 0.004 * step, 37.794 - 0.004 * step));
        Answer answer = client.nearest("cafes");
        String name = answer.first().map(cafe -> "" + cafe.properties().get("name")).orElse("none");
        System.out.println(name + (answer.fromCache() ? ", from the cache" : ", from the server"));
      }
    }
  }
}
