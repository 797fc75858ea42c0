package io.scopecast.emulator;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerExport;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Adds, moves and deletes features of its own where clients are. It never touches the user's. */
final class LiveEdits {
  private static final int MAX_FEATURES_PER_LAYER = 40;
  private static final int MAX_SCOPES = 4;
  private static final double ZONE_RADIUS_METERS = 3_000;
  private static final double SCOPE_RADIUS_METERS = 20_000;

  private final Referee referee;
  private final List<LayerExport> layers;
  private final Supplier<Position> clientPositions;
  private final double rangeMeters;
  private final RandomGenerator random;

  /** Keeps this run's features apart from those of any other that shares the server. */
  private final String idPrefix = Referee.OWN_ID_PREFIX + ProcessHandle.current().pid() + "-";

  private final Map<String, Set<String>> idsByLayer = new HashMap<>();
  private long made;
  private boolean finished;

  LiveEdits(
      Referee referee,
      List<LayerExport> layers,
      Supplier<Position> clientPositions,
      double rangeMeters,
      RandomGenerator random) {
    this.referee = referee;
    this.layers = layers;
    this.clientPositions = clientPositions;
    this.rangeMeters = rangeMeters;
    this.random = random;
  }

  synchronized void editOnce() {
    if (finished) {
      return;
    }
    LayerExport chosen = layers.get(random.nextInt(layers.size()));
    // A changed distribution drops all values over it, so it is the rarer edit, as in real use.
    while (chosen.layer().kind() == LayerKind.SCOPES && random.nextInt(4) > 0) {
      chosen = layers.get(random.nextInt(layers.size()));
    }
    LayerInfo layer = chosen.layer();
    Set<String> ids = idsByLayer.computeIfAbsent(layer.name(), name -> new HashSet<>());
    boolean ofCells = layer.kind() == LayerKind.VALUES || layer.kind() == LayerKind.SCOPES;
    String id = idPrefix + random.nextInt(ofCells ? MAX_SCOPES : MAX_FEATURES_PER_LAYER);
    if (ids.contains(id) && random.nextBoolean()) {
      referee.apply(Edit.delete(layer.name(), id));
      ids.remove(id);
    } else {
      ids.add(id);
      // With the properties of a real feature, it matters to filtered queries too.
      List<Feature> models = chosen.features();
      Map<String, Value> properties =
          models.isEmpty() ? Map.of() : models.get(random.nextInt(models.size())).properties();
      Feature feature =
          new Feature(id, shape(layer.kind()), properties)
              .with("name", Value.of("Made up by the emulator, no. " + ++made));
      referee.apply(Edit.put(layer.name(), feature));
    }
  }

  /** Deletes whatever was added. */
  synchronized void finish() {
    finished = true;
    idsByLayer.forEach(
        (layer, ids) -> referee.apply(new Edit.Batch(layer, List.of(), List.copyOf(ids))));
    idsByLayer.clear();
  }

  private @Nullable Shape shape(LayerKind kind) {
    Position center = Trips.around(clientPositions.get(), rangeMeters, random);
    return switch (kind) {
      case POINTS -> center;
      case ZONES -> square(center, ZONE_RADIUS_METERS);
      case SCOPES -> square(center, SCOPE_RADIUS_METERS);
      case VALUES -> null;
    };
  }

  private static Area square(Position center, double radius) {
    Box box = Space.EARTH.boxAround(center, radius).unwrapped().get(0);
    return new Area(Area.JTS.toGeometry(box.envelope()));
  }
}
