package io.scopecast.emulator.proof;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.client.Geofence;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A geofence's events take turns, and each is past its margin by the zones of its version. */
final class FenceChecker implements Checker {
  /** No zone of a run is so narrow that it is entered sooner. */
  static final double MARGIN_METERS = 150;

  private static final double TOLERANCE_METERS = 1e-3;

  @Override
  public Stream<String> check(History history) {
    Map<List<?>, Geofence.Kind> lastKinds = new HashMap<>();
    List<String> breaches = new ArrayList<>();
    for (History.FenceEvent told : history.fenceEvents) {
      Geofence.Event event = told.event();
      Geofence.Kind last =
          requireNonNullElse(
              lastKinds.put(List.of(told.client(), event.zone().id()), event.kind()),
              Geofence.Kind.EXIT);
      Truth.State state = history.truth.stateOf(event.version());
      if (state == null
          || !isRight(
              last,
              event.kind(),
              state.signedDistanceToZone(event.zone().id(), event.position()))) {
        breaches.add("a wrong event, after " + last + ": " + told);
      }
    }
    return breaches.stream();
  }

  private static boolean isRight(Geofence.Kind last, Geofence.Kind kind, double signed) {
    return switch (kind) {
      case ENTER -> last == Geofence.Kind.EXIT && signed <= -MARGIN_METERS + TOLERANCE_METERS;
      case DWELL -> last == Geofence.Kind.ENTER && signed <= MARGIN_METERS + TOLERANCE_METERS;
      case EXIT -> last != Geofence.Kind.EXIT && signed >= MARGIN_METERS - TOLERANCE_METERS;
    };
  }
}
