package io.scopecast.emulator.proof;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.report.ChangedPlaces;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.CellGrid;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A cell names every change since the client's version, or tells the client to drop its cache. To a
 * client with an interest it need name only the changes that alter a view within its region.
 */
final class CoverageChecker implements Checker {
  /** One feature before and after a commit, either of which may be missing. */
  private record Edited(@Nullable Feature before, @Nullable Feature after) {
    /** Corners of the shapes whose coming or going alters a view. */
    Stream<Position> places(View view) {
      Optional<Feature> old = seen(before, view);
      Optional<Feature> now = seen(after, view);
      return old.equals(now) && (old.isEmpty() || radius(before) == radius(after))
          ? Stream.empty()
          : Stream.concat(
              old.stream().flatMap(seen -> extremes(requireNonNull(before))),
              now.stream().flatMap(seen -> extremes(requireNonNull(after))));
    }

    private static Stream<Position> extremes(Feature feature) {
      double radius = radius(feature);
      return requireNonNull(feature.shape()).boxes().stream()
          .flatMap(
              box ->
                  Stream.of(
                      moved(new Position(box.west(), box.south()), 1.25 * Math.PI, radius),
                      moved(new Position(box.east(), box.north()), 0.25 * Math.PI, radius)));
    }

    /** Even a move of no length rounds a position. */
    private static Position moved(Position from, double heading, double meters) {
      return meters == 0 ? from : Space.EARTH.move(from, heading, meters);
    }

    private static double radius(@Nullable Feature feature) {
      return feature != null && feature.properties().get("radius") instanceof Value.Whole radius
          ? (double) radius.value()
          : 0;
    }

    private static Optional<Feature> seen(@Nullable Feature feature, View view) {
      return Optional.ofNullable(feature)
          .filter(view.filter()::matches)
          .map(view.projection()::apply);
    }
  }

  /** What one commit did, by layer id. Of values, it has the visited cells whose value differs. */
  private record Step(Map<Integer, List<Edited>> features, Map<Integer, List<Box>> cells) {
    Stream<Box> places(View view) {
      return Stream.concat(
          features.getOrDefault(view.layerId(), List.of()).stream()
              .flatMap(edit -> edit.places(view))
              .map(Box::at),
          cells.getOrDefault(view.layerId(), List.of()).stream());
    }

    List<Interest.Part> everything() {
      return Stream.concat(features.keySet().stream(), cells.keySet().stream())
          .map(layerId -> new Interest.Part(View.plain(layerId), Cover.EVERYWHERE, false))
          .toList();
    }
  }

  @Override
  public Stream<String> check(History history) {
    Map<Truth.State, Step> byState = new HashMap<>();
    Function<Truth.State, Step> steps =
        state -> byState.computeIfAbsent(state, key -> stepTo(history, key));
    return history.told.stream()
        .filter(told -> !(told.invalidation() instanceof Invalidation.Reset))
        .filter(told -> !covers(history.truth, told, steps))
        .map(told -> "a change was left out: " + told);
  }

  private static boolean covers(Truth truth, History.Told told, Function<Truth.State, Step> steps) {
    Invalidation invalidation = told.invalidation();
    Truth.State start = truth.stateOf(told.since());
    Truth.State end = truth.stateOf(new Version(told.epoch(), invalidation.revision()));
    if (start == null
        || end == null
        || !end.descendsFrom(start)
        || invalidation.from() > start.revision) {
      return false;
    }
    for (Truth.State state = end; !state.equals(start); state = requireNonNull(state.parent)) {
      ChangedPlaces named = invalidation.since(Space.EARTH, state.revision - 1);
      Step step = steps.apply(state);
      for (Interest.Part part :
          told.interest() == null ? step.everything() : told.interest().parts()) {
        List<Box> region = part.region().boxes(Space.EARTH);
        List<Box> boxes = named.in(part.view().layerId());
        if (!step.places(part.view())
            .filter(place -> region.stream().anyMatch(tile -> holds(tile, place)))
            .allMatch(place -> boxes.stream().anyMatch(place::intersects))) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean holds(Box tile, Box place) {
    return !place.wraps()
        && tile.contains(new Position(place.west(), place.south()))
        && tile.contains(new Position(place.east(), place.north()));
  }

  private static Step stepTo(History history, Truth.State state) {
    Truth.State parent = requireNonNull(state.parent);
    Step step = new Step(new HashMap<>(), new HashMap<>());
    for (String layer : List.of(Writes.SITES, Writes.ZONES)) {
      Map<String, Feature> before = parent.layers.getOrDefault(layer, Map.of());
      Map<String, Feature> after = state.layers.getOrDefault(layer, Map.of());
      List<Edited> edits =
          Stream.concat(before.keySet().stream(), after.keySet().stream())
              .distinct()
              .map(id -> new Edited(before.get(id), after.get(id)))
              .filter(edit -> !Objects.equals(edit.before(), edit.after()))
              .toList();
      if (!edits.isEmpty()) {
        step.features().put(requireNonNull(state.layerIds.get(layer)), edits);
      }
    }
    for (String layer : Writes.VALUE_LAYERS) {
      if (parent.layers.containsKey(layer)) {
        step.cells()
            .put(
                requireNonNull(parent.layerIds.get(layer)),
                changedCells(history, parent, state, Query.value(layer)));
      }
    }
    return step;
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
