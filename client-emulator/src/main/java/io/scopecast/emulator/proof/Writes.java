package io.scopecast.emulator.proof;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.S2Grid;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes up edits of every kind. */
record Writes(Scenario scenario, RandomGenerator random) {
  static final String SITES = "sites";
  static final String ZONES = "zones";
  static final String AREAS = "areas";

  /** Both are over the distribution {@link #AREAS}. */
  static final List<String> VALUE_LAYERS = List.of("tolls", "alerts");

  List<Edit> initial() {
    return List.of(
        importOf(SITES),
        new Edit.Import(ZONES, LayerKind.ZONES, several(2, this::zone)),
        importOf(VALUE_LAYERS.get(0)),
        importOf(VALUE_LAYERS.get(1)));
  }

  Edit next(Truth.State state) {
    String values = VALUE_LAYERS.get(random.nextInt(VALUE_LAYERS.size()));
    String either = random.nextBoolean() ? SITES : values;
    int luck = random.nextInt(100);
    if (!state.layers.containsKey(either) || luck < 5) {
      return importOf(either);
    }
    if (luck < 7) {
      return new Edit.DropLayer(either);
    }
    if (luck < 17) {
      // A zone that keeps its centre or its line may still change its size.
      Optional<Feature> round =
          state.features(ZONES).stream()
              .filter(zone -> !(zone.shape() instanceof Area))
              .findFirst();
      return round.isPresent() && random.nextInt(4) == 0
          ? Edit.put(ZONES, withRadius(round.orElseThrow()))
          : putOrDelete(ZONES, 3, this::zone);
    }
    if (luck < 27) {
      return putOrDelete(AREAS, 4, id -> Feature.of(id, claim()));
    }
    List<Feature> sites = List.copyOf(state.features(SITES));
    if (luck < 60 && !sites.isEmpty()) {
      // A site that stays where it is matters to some views, and not to others.
      Feature site = sites.get(random.nextInt(sites.size()));
      return Edit.put(
          SITES,
          random.nextBoolean()
              ? site.with("m", Value.of(random.nextInt(2)))
              : site.with("n", Value.of(random.nextInt(100))));
    }
    return either.equals(SITES)
        ? putOrDelete(SITES, 12, this::site)
        : putOrDelete(values, 4, this::value);
  }

  /** An edit that alters every nearest answer and every range at a position. */
  Edit siteAt(Position position, String id) {
    return Edit.put(SITES, value(id).withShape(position).with("n", Value.of(99)));
  }

  /** An edit that puts a fence over a position. */
  Edit zoneAt(Position position, String id) {
    return Edit.put(ZONES, withRadius(value(id).withShape(position)).with("m", Value.of(1)));
  }

  Line route() {
    return Line.of(Stream.generate(() -> scenario.somewhere(random)).limit(3).toList());
  }

  Edit importOf(String layer) {
    return layer.equals(SITES)
        ? new Edit.Import(SITES, LayerKind.POINTS, several(10, this::site))
        : new Edit.Import(
            layer, LayerKind.VALUES, AREAS, several(3, id -> value(id).withShape(claim())));
  }

  private Edit putOrDelete(String layer, int ids, Function<String, Feature> make) {
    String id = "" + random.nextInt(ids);
    return random.nextInt(4) == 0 ? Edit.delete(layer, id) : Edit.put(layer, make.apply(id));
  }

  private static List<Feature> several(int count, Function<String, Feature> make) {
    return IntStream.range(0, count).mapToObj(id -> make.apply("" + id)).toList();
  }

  private Feature site(String id) {
    return value(id).withShape(scenario.somewhere(random));
  }

  private Feature zone(String id) {
    return switch (random.nextInt(3)) {
      case 0 -> withRadius(site(id));
      case 1 -> withRadius(value(id).withShape(route()));
      default -> value(id).withShape(square());
    };
  }

  private Feature withRadius(Feature zone) {
    return zone.with("radius", Value.of(random.nextInt(1_000, 9_000)));
  }

  private Feature value(String id) {
    return new Feature(
        id,
        null,
        new TreeMap<>(
            Map.of("m", Value.of(random.nextInt(2)), "n", Value.of(random.nextInt(100)))));
  }

  private Shape claim() {
    return random.nextBoolean()
        ? square()
        : new CellIds(
            Stream.generate(() -> S2Grid.leafAt(scenario.somewhere(random))).limit(6).toList());
  }

  Area square() {
    Box box = Space.EARTH.boxAround(scenario.somewhere(random), random.nextDouble(4_000, 16_000));
    return new Area(
        Area.JTS.buildGeometry(
            box.unwrapped().stream().map(side -> Area.JTS.toGeometry(side.envelope())).toList()));
  }
}
