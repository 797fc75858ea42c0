package io.scopecast.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Range;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.PlaceFile;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that shape a query, for {@code query} and {@code emulate}. */
final class QueryOptions {

  /** The kinds of query. */
  enum Kind {
    NEAREST,
    ZONE,
    VALUE,
    WITHIN;

    /** What a file is read as for it, unless the user has said. */
    FeatureFile.Wanted wanted(@Nullable LayerKind given) {
      return given != null
          ? FeatureFile.Wanted.of(given)
          : switch (this) {
            case NEAREST -> new FeatureFile.Wanted(null, true);
            case ZONE -> FeatureFile.Wanted.of(LayerKind.ZONES);
            case VALUE -> FeatureFile.Wanted.of(LayerKind.VALUES);
            case WITHIN -> FeatureFile.Wanted.of(LayerKind.POINTS);
          };
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Option(
      names = "--k",
      paramLabel = "N",
      description = "For nearest: how many features; 1 by default.")
  private @Nullable Integer k;

  @Option(
      names = "--max-distance",
      paramLabel = "LENGTH",
      description = "For nearest: leave out what is farther, as in 5km.")
  private @Nullable String maxDistance;

  @Option(
      names = "--area",
      paramLabel = "FILE",
      description = "For within: the points in this file's polygons, or within --radius of them.")
  private @Nullable Path area;

  @Option(
      names = "--route",
      paramLabel = "FILE",
      description = "For within: the points within --radius of this file's lines or tracks.")
  private @Nullable Path route;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description =
          "What to read --file as: points, or zones, in which a point with a radius is a circle.")
  private @Nullable LayerKind layerKind;

  private @Nullable Shape place;

  @Option(
      names = "--radius",
      paramLabel = "LENGTH",
      description = "For within: metres, or with a unit, as in 5km.")
  private @Nullable String radius;

  @Option(
      names = "--box",
      paramLabel = "WxH",
      description =
          "For within: a box of this width and height, as in 2kmx500m; one length gives a square.")
  private @Nullable String box;

  @Option(
      names = "--where",
      paramLabel = "FILTER",
      description = "Which features count, as in \"beds>100 and status=OPEN\".")
  private @Nullable String where;

  @Option(
      names = "--select",
      paramLabel = "NAME",
      split = ",",
      description = "The properties to fetch; all by default.")
  private @Nullable List<String> select;

  /** What to read the layer's file as, for a kind of query or for any. */
  FeatureFile.Wanted wanted(LayerSource layer, @Nullable Kind kind) {
    if (layer.file == null && layerKind != null) {
      throw new IllegalArgumentException("--kind is for --file; a server's layer has its kind");
    }
    return kind == null ? FeatureFile.Wanted.of(layerKind) : kind.wanted(layerKind);
  }

  /** Reads the area or the route, if one is given, and returns it. */
  @Nullable Shape readPlace(LayerSource layer, FileOptions files, Output output) {
    if (area != null && route != null) {
      throw new IllegalArgumentException("give either --area or --route");
    }
    Path file = area != null ? area : route;
    if (file != null) {
      place =
          files.readBeside(
              layer,
              file,
              output,
              reading ->
                  area != null ? PlaceFile.area(file, reading) : PlaceFile.route(file, reading));
    }
    return place;
  }

  /** The kind that a layer and these options suggest. */
  Kind kindFor(LayerKind layer) {
    return switch (layer) {
      case POINTS -> radius != null || box != null || place != null ? Kind.WITHIN : Kind.NEAREST;
      case ZONES -> k != null || maxDistance != null ? Kind.NEAREST : Kind.ZONE;
      case VALUES, SCOPES -> Kind.VALUE;
    };
  }

  /**
   * The query.
   *
   * @param known the only properties that it may name, or null for any
   */
  Query query(Kind kind, String layer, @Nullable List<String> known) {
    refuseUnless(kind == Kind.NEAREST, k, "--k", kind);
    refuseUnless(kind == Kind.WITHIN, radius, "--radius", kind);
    refuseUnless(kind == Kind.WITHIN, box, "--box", kind);
    refuseUnless(kind == Kind.NEAREST, maxDistance, "--max-distance", kind);
    refuseUnless(kind == Kind.WITHIN, area, "--area", kind);
    refuseUnless(kind == Kind.WITHIN, route, "--route", kind);
    refuseUnless(kind != Kind.VALUE, where, "--where", kind);
    refuseUnless(kind != Kind.VALUE, select, "--select", kind);
    String condition = requireNonNullElse(where, "");
    Filter filter = known == null ? Filter.parse(condition) : Filter.parse(condition, known);
    return switch (kind) {
      case NEAREST ->
          new Query.Nearest(
              layer,
              requireNonNullElse(k, 1),
              filter,
              projection(known),
              maxDistance == null
                  ? Double.POSITIVE_INFINITY
                  : Lengths.meters(maxDistance, "--max-distance"));
      case ZONE -> new Query.Zones(layer, filter, projection(known));
      case VALUE -> Query.value(layer);
      case WITHIN ->
          place == null
              ? new Query.Within(layer, range(), filter, projection(known))
              : new Query.Inside(layer, place, radiusOfPlace(), filter, projection(known));
    };
  }

  private Projection projection(@Nullable List<String> known) {
    if (select == null) {
      return Projection.ALL;
    }
    List<String> names = select.stream().map(String::strip).toList();
    for (String name : names) {
      // The id comes with every feature, so asking for it does no harm.
      if (known != null && !known.contains(name) && !name.equals("id")) {
        throw new IllegalArgumentException(
            "--select: there is no property '"
                + name
                + "'. Known properties: "
                + String.join(", ", known));
      }
    }
    return new Projection(new HashSet<>(names));
  }

  private double radiusOfPlace() {
    if (box != null || (route != null && radius == null)) {
      throw new IllegalArgumentException(
          box != null ? "--box does not go with --area or --route" : "--route needs --radius");
    }
    return radius == null ? 0 : Lengths.meters(radius, "--radius");
  }

  private Range range() {
    if ((radius == null) == (box == null)) {
      throw new IllegalArgumentException(
          "a within query needs either --radius or --box, or else --area or --route");
    }
    if (radius != null) {
      return new Range.Circle(Lengths.meters(radius, "--radius"));
    }
    String[] sides = requireNonNull(box).split("[x,]", 2);
    return new Range.Rectangle(
        Lengths.meters(sides[0], "--box"), Lengths.meters(sides[sides.length - 1], "--box"));
  }

  private static void refuseUnless(
      boolean applies, @Nullable Object given, String option, Kind kind) {
    if (given != null && !applies) {
      throw new IllegalArgumentException(option + " does not apply to a " + kind + " query");
    }
  }
}
