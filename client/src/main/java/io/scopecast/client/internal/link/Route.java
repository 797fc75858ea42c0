package io.scopecast.client.internal.link;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Chooses the cell service to subscribe to: the owner of the cell, or failing that any other. */
final class Route {
  private static final int MAX_LEARNED = 8;

  /**
   * Without it, every handoff would go back to an owner that has stalled, and wait for it again.
   */
  private static final long WARY_NANOS = Duration.ofSeconds(30).toNanos();

  private final List<String> addresses;
  private final int seeds;
  private int current;
  private boolean redirected;
  private long failedAt;

  Route(List<String> seeds, long now) {
    this.failedAt = now - WARY_NANOS;
    this.addresses = new ArrayList<>(seeds);
    this.seeds = seeds.size();
  }

  String address() {
    return addresses.get(current);
  }

  /**
   * False after a redirect, so that services that disagree cannot send a client in circles; and for
   * a while after a failure, since the owner may be what failed.
   */
  boolean followsRedirect(long now) {
    return !redirected && now - failedAt >= WARY_NANOS;
  }

  void onWelcome() {
    redirected = false;
  }

  void onRedirect(String address) {
    if (!addresses.contains(address)) {
      if (addresses.size() == seeds + MAX_LEARNED) {
        addresses.remove(seeds);
      }
      addresses.add(address);
    }
    current = addresses.indexOf(address);
    redirected = true;
  }

  void onFailure(long now) {
    current = (current + 1) % addresses.size();
    failedAt = now;
  }
}
