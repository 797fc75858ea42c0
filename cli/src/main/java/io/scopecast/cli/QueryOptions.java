package io.scopecast.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Range;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that shape a query, for {@code query} and {@code emulate}. */
final class QueryOptions {
  private static final Pattern LENGTH =
      Pattern.compile("(\\d+(?:\\.\\d+)?(?:[eE]\\d{1,2})?)(m|km|)");

  /** The kinds of query. */
  enum Kind {
    NEAREST,
    ZONE,
    VALUE,
    WITHIN;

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

  /** The kind that a layer and these options suggest. */
  Kind kindFor(LayerKind layer) {
    return switch (layer) {
      case POINTS -> radius != null || box != null ? Kind.WITHIN : Kind.NEAREST;
      case ZONES -> Kind.ZONE;
      case VALUES, SCOPES -> Kind.VALUE;
    };
  }

  /**
   * The query.
   *
   * @param known the layer's properties, or null if they cannot be had
   */
  Query query(Kind kind, String layer, @Nullable List<String> known) {
    refuseUnless(kind == Kind.NEAREST, k, "--k", kind);
    refuseUnless(kind == Kind.WITHIN, radius, "--radius", kind);
    refuseUnless(kind == Kind.WITHIN, box, "--box", kind);
    refuseUnless(kind != Kind.VALUE, where, "--where", kind);
    refuseUnless(kind != Kind.VALUE, select, "--select", kind);
    String condition = requireNonNullElse(where, "");
    Filter filter = known == null ? Filter.parse(condition) : Filter.parse(condition, known);
    return switch (kind) {
      case NEAREST -> new Query.Nearest(layer, requireNonNullElse(k, 1), filter, projection(known));
      case ZONE -> new Query.Zones(layer, filter, projection(known));
      case VALUE -> Query.value(layer);
      case WITHIN -> new Query.Within(layer, range(), filter, projection(known));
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

  private Range range() {
    if ((radius == null) == (box == null)) {
      throw new IllegalArgumentException("a within query needs either --radius or --box");
    }
    if (radius != null) {
      return new Range.Circle(meters(radius, "--radius"));
    }
    String[] sides = requireNonNull(box).split("[x,]", 2);
    return new Range.Rectangle(meters(sides[0], "--box"), meters(sides[sides.length - 1], "--box"));
  }

  private static double meters(String text, String option) {
    Matcher length = LENGTH.matcher(text);
    if (!length.matches()) {
      throw new IllegalArgumentException(
          option + ": '" + text + "' is not a length such as 500, 500m or 5km");
    }
    return Double.parseDouble(length.group(1)) * (length.group(2).equals("km") ? 1_000 : 1);
  }

  private static void refuseUnless(
      boolean applies, @Nullable Object given, String option, Kind kind) {
    if (given != null && !applies) {
      throw new IllegalArgumentException(option + " does not apply to a " + kind + " query");
    }
  }
}
