package io.scopecast.engine.cell;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits the cells over several services, a whole group at a time. It spreads the load and nothing
 * more: any service can serve any cell correctly.
 *
 * @param addresses every service's address as clients reach it, in one order for all; empty if
 *     there is just one service
 * @param own this service's place in that list
 */
public record Sharding(List<String> addresses, int own) {
  public static final Sharding NONE = new Sharding(List.of(), 0);

  public Sharding {
    addresses = List.copyOf(addresses);
    if (own < 0 || own >= Math.max(1, addresses.size())) {
      throw new IllegalArgumentException(
          "shard " + own + " is not among " + addresses.size() + " shards, counted from 0");
    }
  }

  /** The address of the service that owns a group, or null if it is this one. */
  @Nullable String otherOwner(int group) {
    int owner = addresses.isEmpty() ? own : group % addresses.size();
    return owner == own ? null : addresses.get(owner);
  }
}
