package io.scopecast.core.internal;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.geometry.Places;
import io.scopecast.core.internal.geometry.Repairs;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Shape;
import io.scopecast.core.space.Space;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * What a layer asks of each feature. A server holds every write to it, and the command each row of
 * a file.
 */
public final class FeatureRules {
  private static final Pattern LAYER_NAME =
      Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{N}_.-]{0,63}");

  private FeatureRules() {}

  /**
   * The feature as it will be stored. Cells are for a grid to check.
   *
   * @param onRepair hears what was wrong with an area that has been repaired
   */
  public static Feature admit(
      Space space, LayerKind kind, Feature feature, Consumer<String> onRepair) {
    checkId(feature.id());
    checkProperties(feature.properties());
    checkExpiry(feature);
    Shape shape = feature.shape();
    boolean claimsCells = kind == LayerKind.VALUES || kind == LayerKind.SCOPES;
    if (kind == LayerKind.POINTS && shape instanceof Position position) {
      space.check(position);
    } else if (kind == LayerKind.ZONES && (shape instanceof Position || shape instanceof Line)) {
      checkPoints(space, shape);
      checkRadius(feature);
    } else if (kind != LayerKind.POINTS && shape instanceof Area area) {
      checkPoints(space, area);
      return feature.withShape(Repairs.of(space, area, onRepair));
    } else if (claimsCells && shape instanceof CellIds cells) {
      checkCount("cells", cells.ids().size(), Limits.MAX_ZONE_VERTICES);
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

  public static void checkLayerName(String name) {
    if (!LAYER_NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "a layer name is 1 to 64 letters, digits, '_', '.' or '-', and starts with neither '.'"
              + " nor '-': '"
              + shortened(name)
              + "' is not");
    }
  }

  public static void checkId(String id) {
    if (id.isEmpty() || id.length() > Limits.MAX_ID_CHARS || id.indexOf('\0') >= 0) {
      throw new IllegalArgumentException(
          String.format(
              "an id is 1 to %d characters, none of them NUL: '%s' is not",
              Limits.MAX_ID_CHARS, shortened(id)));
    }
  }

  public static void checkCount(String what, long count, int limit) {
    if (count > limit) {
      throw new IllegalArgumentException(count + " " + what + " exceed the limit of " + limit);
    }
  }

  public static String shortened(String text) {
    return text.length() <= 80 ? text : text.substring(0, 80) + "…";
  }

  private static void checkExpiry(Feature feature) {
    Value given = feature.properties().get(Edit.EXPIRES_AT);
    if (given != null && Features.expiryOf(feature) == Features.NO_EXPIRY) {
      throw new IllegalArgumentException(
          String.format(
              "'%s' must be a time such as 2030-01-31T18:00:00Z, not '%s'",
              Edit.EXPIRES_AT, shortened(given.toString())));
    }
  }

  private static void checkPoints(Space space, Shape shape) {
    checkCount("vertices", Places.pointsOf(shape).count(), Limits.MAX_ZONE_VERTICES);
    Places.pointsOf(shape).forEach(space::check);
  }

  private static void checkRadius(Feature zone) {
    double radius = Features.radiusOf(zone);
    if (!(radius > 0 && radius <= Limits.MAX_ZONE_RADIUS_METERS)) {
      Value given = zone.properties().get(Features.RADIUS);
      throw new IllegalArgumentException(
          given == null
              ? "a layer of zones needs a polygon, or a point or a line with the property 'radius',"
                  + " in metres"
              : String.format(
                  "its radius must be a number of metres above 0 and at most %d, not '%s'",
                  Limits.MAX_ZONE_RADIUS_METERS, shortened(given.toString())));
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
}
