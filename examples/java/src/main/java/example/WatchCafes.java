package example;

import io.scopecast.client.Answer;
import io.scopecast.client.Scopecast;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.io.IOException;

/** Stands still, and prints the nearest cafe whenever it changes. Enter ends the program. */
public final class WatchCafes {
  public static void main(String[] args) throws IOException {
    String server = System.getenv().getOrDefault("SCOPECAST_SERVER", "localhost:9000");
    try (Scopecast client = Scopecast.connect(server)) {
      client.moveTo(Position.ofLonLat(-122.415, 37.780));
      client.watch(Query.nearest("cafes"), WatchCafes::print);
      System.in.read();
    }
  }

  private static void print(Answer answer) {
    String name = answer.first().map(cafe -> "" + cafe.properties().get("name")).orElse("none");
    System.out.println("Nearest at revision " + answer.revision() + ": " + name);
  }
}
