package io.scopecast.dataserver;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Following;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.internal.follow.Claim;
import io.scopecast.core.internal.follow.ClaimReply;
import io.scopecast.engine.data.Replica;
import io.scopecast.serving.Caller;
import io.scopecast.serving.Right;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Grants followers' claims, and knows how old their layers are. Listing layers never waits for the
 * database.
 */
final class FollowedLayers {
  private record Known(Map<String, Following> byLayer, long atNanos) {}

  private final Database database;
  private final Replica replica;
  private final MultiGauge ages;
  private volatile Known known = new Known(Map.of(), 0);

  FollowedLayers(Database database, Replica replica, MeterRegistry registry) {
    this.database = database;
    this.replica = replica;
    this.ages =
        MultiGauge.builder("scopecast.data.layer.age.seconds")
            .description("Time since a followed layer was last known to equal its source")
            .register(registry);
  }

  /**
   * The layers to which the caller has any right. A source is no business of one that only queries.
   */
  List<LayerInfo> layers(Caller caller) {
    List<LayerInfo> listed = new ArrayList<>();
    for (LayerInfo layer : replica.layers()) {
      if (caller.layers(Right.EXPORT).contains(layer.name())
          || caller.layers(Right.WRITE).contains(layer.name())) {
        listed.add(layer.with(following(layer.name())));
      } else if (caller.layers(Right.QUERY).contains(layer.name())) {
        listed.add(layer);
      }
    }
    return listed;
  }

  ClaimReply hold(Claim claim, Duration waited) {
    try {
      ClaimReply reply =
          Transaction.run(
              database,
              transaction -> new FollowerTable(transaction, database).hold(claim, waited));
      refresh();
      return reply;
    } catch (IllegalStateException e) {
      throw new ScopecastException(
          ScopecastException.Code.UNAVAILABLE, "the store cannot be reached: " + e.getMessage(), e);
    }
  }

  /** Reads what followers have told any replica. */
  synchronized void refresh() {
    long asked = System.nanoTime();
    known =
        new Known(
            Transaction.run(
                database, transaction -> new FollowerTable(transaction, database).all()),
            asked);
    ages.register(
        known.byLayer().keySet().stream()
            .<MultiGauge.Row<?>>map(
                layer -> MultiGauge.Row.of(Tags.of("layer", layer), () -> ageSeconds(layer)))
            .toList());
  }

  private @Nullable Following following(String layer) {
    Known now = known;
    Following read = now.byLayer().get(layer);
    return (read == null || read.age() == null)
        ? read
        : new Following(
            read.source(), read.age().plusNanos(System.nanoTime() - now.atNanos()), read.active());
  }

  private double ageSeconds(String layer) {
    Following following = following(layer);
    return (following == null || following.age() == null)
        ? Double.NaN
        : following.age().toMillis() / 1e3;
  }
}
