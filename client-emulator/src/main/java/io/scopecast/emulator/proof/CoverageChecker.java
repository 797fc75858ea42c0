package io.scopecast.emulator.proof;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.grid.CellGrid;
import io.scopecast.core.query.Query;
import io.scopecast.core.report.ChangedPlaces;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;

/** A cell names every change since the client's version, or tells the client to drop its cache. */
final class CoverageChecker implements Checker {
  @Override
  public Stream<String> check(History history) {
    Map<Truth.State, Map<Integer, List<Box>>> changesByState = new HashMap<>();
    Function<Truth.State, Map<Integer, List<Box>>> changes =
        state -> changesByState.computeIfAbsent(state, key -> changesIn(history, key));
    return history.told.stream()
        .filter(told -> !(told.invalidation() instanceof Invalidation.Reset))
        .filter(told -> !covers(history.truth, told, changes))
        .map(told -> "a change was left out: " + told);
  }

  private static boolean covers(
      Truth truth, History.Told told, Function<Truth.State, Map<Integer, List<Box>>> changes) {
    Invalidation invalidation = told.invalidation();
    Truth.State start = truth.stateOf(told.since());
    Truth.State end = truth.stateOf(new Version(told.epoch(), invalidation.revision()));
    if (start == null
        || end == null
        || !end.descendsFrom(start)
        || invalidation.from() > start.revision) {
      return false;
    }
    for (Truth.State step = end; !step.equals(start); step = requireNonNull(step.parent)) {
      ChangedPlaces named = invalidation.since(Space.EARTH, step.revision - 1);
      for (Map.Entry<Integer, List<Box>> layer : changes.apply(step).entrySet()) {
        List<Box> boxes = named.in(layer.getKey());
        if (!layer.getValue().stream()
            .allMatch(place -> boxes.stream().anyMatch(place::intersects))) {
          return false;
        }
      }
    }
    return true;
  }

  /** For each layer id, places that a report of this commit must each meet. */
  private static Map<Integer, List<Box>> changesIn(History history, Truth.State state) {
    Truth.State parent = requireNonNull(state.parent);
    Map<Integer, List<Box>> places = new HashMap<>();
    for (String layer : List.of(Writes.SITES, Writes.ZONES)) {
      List<Box> corners =
          Stream.concat(onlyIn(parent, state, layer), onlyIn(state, parent, layer))
              .flatMap(feature -> requireNonNull(feature.shape()).boxes().stream())
              .flatMap(
                  box ->
                      Stream.of(
                          new Position(box.west(), box.south()),
                          new Position(box.east(), box.north())))
              .map(Box::at)
              .toList();
      if (!corners.isEmpty()) {
        places.put(state.layerIds.get(layer), corners);
      }
    }
    for (String layer : Writes.VALUE_LAYERS) {
      if (parent.layers.containsKey(layer)) {
        places.put(
            parent.layerIds.get(layer), changedCells(history, parent, state, Query.value(layer)));
      }
    }
    return places;
  }

  private static Stream<Feature> onlyIn(Truth.State state, Truth.State other, String layer) {
    return state.features(layer).stream()
        .filter(feature -> !other.features(layer).contains(feature));
  }

  /** Of the cells that clients visited, those whose value differs. */
  private static List<Box> changedCells(
      History history, Truth.State before, Truth.State after, Query query) {
    Truth truth = history.truth;
    CellGrid grid = truth.grid();
    if (Stream.of(Writes.AREAS, query.layer())
        .allMatch(l -> Objects.equals(before.layers.get(l), after.layers.get(l)))) {
      return List.of();
    }
    return history.calls.stream()
        .filter(call -> call.query().equals(query))
        .map(call -> grid.cellAt(call.answer().position()))
        .distinct()
        .filter(
            cell ->
                !truth
                    .answer(before, query, grid.center(cell))
                    .equals(truth.answer(after, query, grid.center(cell))))
        .map(cell -> grid.cell(cell).boundary().bounds(grid.space()))
        .toList();
  }
}
