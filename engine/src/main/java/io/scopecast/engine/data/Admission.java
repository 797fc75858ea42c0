package io.scopecast.engine.data;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.Limits;
import io.scopecast.core.internal.geometry.Places;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.engine.grid.CellGrid;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Checks what users write, and repairs what can be repaired. One instance serves one edit. */
final class Admission {
  private static final Pattern LAYER_NAME =
      Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]{0,63}");
  private static final int MAX_WARNINGS = 100;

  private final CellGrid grid;
  private final Set<String> ids = new HashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private int unlistedWarnings;

  Admission(CellGrid grid) {
    this.grid = grid;
  }

  static void checkLayerName(String name) {
    if (!LAYER_NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "a layer name is 1 to 64 letters, digits, '_', '.' or '-', and starts with neither '.'"
              + " nor '-': '"
              + shortened(name)
              + "' is not");
    }
  }

  /** The features as they will be stored. */
  List<Feature> admit(LayerKind kind, List<Feature> features) {
    checkCount("features", features.size(), Limits.MAX_FEATURES_PER_LAYER);
    return features.stream().map(feature -> admit(kind, feature)).toList();
  }

  private Feature admit(LayerKind kind, Feature feature) {
    claim(feature.id());
    try {
      checkProperties(feature.properties());
      return withSoundShape(kind, feature);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("feature '" + feature.id() + "': " + e.getMessage(), e);
    }
  }

  /** Notes that the edit names this id. */
  void claim(String id) {
    if (id.isEmpty() || id.length() > Limits.MAX_ID_CHARS || id.indexOf('\0') >= 0) {
      throw new IllegalArgumentException(
          "an id is 1 to %d characters, none of them NUL: '%s' is not"
              .formatted(Limits.MAX_ID_CHARS, shortened(id)));
    }
    if (!ids.add(id)) {
      throw new IllegalArgumentException("id '" + id + "' appears more than once");
    }
  }

  boolean isClaimed(String id) {
    return ids.contains(id);
  }

  void warn(String warning) {
    if (warnings.size() < MAX_WARNINGS) {
      warnings.add(warning);
    } else {
      unlistedWarnings++;
    }
  }

  List<String> warnings() {
    return unlistedWarnings == 0
        ? List.copyOf(warnings)
        : Stream.concat(warnings.stream(), Stream.of("and " + unlistedWarnings + " more")).toList();
  }

  private Feature withSoundShape(LayerKind kind, Feature feature) {
    Shape shape = feature.shape();
    boolean claimsCells = kind == LayerKind.VALUES || kind == LayerKind.SCOPES;
    if (kind == LayerKind.POINTS && shape instanceof Position position) {
      grid.space().check(position);
    } else if (kind == LayerKind.ZONES && (shape instanceof Position || shape instanceof Line)) {
      checkPoints(shape);
      checkRadius(feature);
    } else if (kind != LayerKind.POINTS && shape instanceof Area area) {
      checkPoints(area);
      return feature.withShape(
          repaired(area, defect -> warn("zone '" + feature.id() + "' was repaired: " + defect)));
    } else if (claimsCells && shape instanceof CellIds cells) {
      checkCount("cells", cells.ids().size(), Limits.MAX_ZONE_VERTICES);
      grid.cellsOf(cells);
    } else if (kind != LayerKind.VALUES || shape != null) {
      String needed =
          switch (kind) {
            case POINTS -> "a point";
            case ZONES -> "a polygon, or a point or a line with a radius";
            case VALUES, SCOPES -> "a polygon or cells";
          };
      throw new IllegalArgumentException("a layer of " + kind + " needs " + needed);
    }
    return feature;
  }

  private void checkPoints(Shape shape) {
    checkCount("vertices", Places.pointsOf(shape).count(), Limits.MAX_ZONE_VERTICES);
    Places.pointsOf(shape).forEach(grid.space()::check);
  }

  private static void checkRadius(Feature zone) {
    double radius = Features.radiusOf(zone);
    if (!(radius > 0 && radius <= Limits.MAX_ZONE_RADIUS_METERS)) {
      Value given = zone.properties().get(Features.RADIUS);
      throw new IllegalArgumentException(
          given == null
              ? "a layer of zones needs a polygon, or a point or a line with the property 'radius',"
                  + " in metres"
              : "its radius must be a number of metres above 0 and at most %d, not '%s'"
                  .formatted(Limits.MAX_ZONE_RADIUS_METERS, shortened(given.toString())));
    }
  }

  private static void checkProperties(Map<String, Value> properties) {
    checkCount("properties", properties.size(), Limits.MAX_PROPERTIES);
    long[] chars = {0};
    properties.forEach(
        (name, value) ->
            chars[0] +=
                name.length() + (value instanceof Value.Text text ? text.value().length() : 0));
    checkCount("characters of properties", chars[0], Limits.MAX_PROPERTY_CHARS);
  }

  static void checkCount(String what, long count, int limit) {
    if (count > limit) {
      throw new IllegalArgumentException(count + " " + what + " exceed the limit of " + limit);
    }
  }

  private static String shortened(String text) {
    return text.length() <= 80 ? text : text.substring(0, 80) + "…";
  }

  /**
   * The area if it is valid. Otherwise a valid one that keeps every lobe, after {@code defect} has
   * been told what was wrong.
   */
  private static Area repaired(Area area, Consumer<String> defect) {
    TopologyValidationError error = new IsValidOp(area.geometry()).getValidationError();
    if (error == null) {
      return area;
    }
    Area fixed = new Area(GeometryFixer.fix(area.geometry()));
    Coordinate at = error.getCoordinate();
    defect.accept(error.getMessage().toLowerCase(Locale.ROOT) + " near " + at.x + ", " + at.y);
    return fixed;
  }
}
