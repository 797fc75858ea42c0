package io.scopecast.android;

import io.scopecast.auth.Credentials;
import io.scopecast.client.Answer;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Uses the client in a class loader that has only an application's dependencies. */
public final class Application {
  private static final Query NEAREST = Query.nearest("sites");

  private Application() {}

  /** Asks, watches an edit and reopens its saved cache. Returns what it saw. */
  public static List<String> run(
      String address, String token, @Nullable Path authority, Path cache, Runnable edit)
      throws InterruptedException {
    Credentials plain = Credentials.NONE.withToken(token);
    Scopecast.Builder builder =
        Scopecast.builder()
            .credentials(authority == null ? plain : plain.withTls(authority))
            .cacheFile(cache);
    List<String> seen = new ArrayList<>();
    try (Scopecast client = builder.connect(address)) {
      client.moveTo(Position.ofLonLat(10, 50));
      seen.add(describe(client.ask(NEAREST)));
      seen.add(describe(client.ask(NEAREST)));
      BlockingQueue<String> heard = new LinkedBlockingQueue<>();
      client.watch(
          NEAREST,
          Freshness.bounded(Duration.ofSeconds(1)),
          answer -> heard.add(answer.features().get(0).id()));
      seen.add("watched " + heard.poll(20, TimeUnit.SECONDS));
      edit.run();
      seen.add("watched " + heard.poll(20, TimeUnit.SECONDS));
    } catch (ScopecastException refusal) {
      return List.of(refusal.code().name());
    }
    try (Scopecast client = builder.connect(address)) {
      client.goOffline();
      client.moveTo(Position.ofLonLat(10, 50));
      seen.add(describe(client.ask(NEAREST, Freshness.OFFLINE)));
    }
    return seen;
  }

  private static String describe(Answer answer) {
    return (answer.fromCache() ? "cached " : "fetched ") + answer.features().get(0).id();
  }
}
