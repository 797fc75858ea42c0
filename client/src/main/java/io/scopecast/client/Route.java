package io.scopecast.client;

import java.util.ArrayList;
import java.util.List;

/** Chooses the cell service to subscribe to: the owner of the cell, or failing that any other. */
final class Route {
  private static final int MAX_LEARNED = 8;

  private final List<String> addresses;
  private final int seeds;
  private int current;
  private boolean followsRedirect = true;

  Route(List<String> seeds) {
    this.addresses = new ArrayList<>(seeds);
    this.seeds = seeds.size();
  }

  String address() {
    return addresses.get(current);
  }

  /**
   * False after a redirect, so that services that disagree cannot send a client in circles; and
   * after a failure, since the owner may be what failed.
   */
  boolean followsRedirect() {
    return followsRedirect;
  }

  void onWelcome() {
    followsRedirect = true;
  }

  void onRedirect(String address) {
    if (!addresses.contains(address)) {
      if (addresses.size() == seeds + MAX_LEARNED) {
        addresses.remove(seeds);
      }
      addresses.add(address);
    }
    current = addresses.indexOf(address);
    followsRedirect = false;
  }

  void onFailure() {
    current = (current + 1) % addresses.size();
    followsRedirect = false;
  }
}
