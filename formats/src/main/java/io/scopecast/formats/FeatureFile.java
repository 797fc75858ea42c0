package io.scopecast.formats;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.formats.json.JsonList;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.table.ShapeColumns;
import io.scopecast.formats.table.Table;
import io.scopecast.formats.table.TablePart;
import io.scopecast.formats.table.TableRows;
import io.scopecast.formats.table.TableValues;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The features of a user's file, and the kind of layer that they make.
 *
 * @param distribution for exported values, the import that makes the distribution that they need
 */
public record FeatureFile(
    LayerKind kind, List<Feature> features, Edit.@Nullable Import distribution) {

  /**
   * What to read a file as.
   *
   * @param kind null for whatever it looks like
   * @param prefersPoints whether a file of both points and polygons then gives its points
   */
  public record Wanted(@Nullable LayerKind kind, boolean prefersPoints) {
    public static Wanted of(@Nullable LayerKind kind) {
      return new Wanted(kind, false);
    }
  }

  /** Reads a file, all of which must be usable, as whatever kind of layer it looks like. */
  public static FeatureFile read(Path path) {
    try (Reading reading = Reading.strict()) {
      return read(path, Wanted.of(null), reading);
    }
  }

  /** Reads a file into the heap, and refuses one that does not fit. */
  public static FeatureFile read(Path path, Wanted wanted, Reading reading) {
    return read(path, wanted, reading, rows -> rows.toList().stream().map(Row::feature).toList());
  }

  /**
   * Reads a file of any size. Its features may be on disk: go through them in order, and before the
   * reading is closed.
   */
  public static FeatureFile stream(Path path, Wanted wanted, Reading reading) {
    reading.allowDisk();
    return read(path, wanted, reading, Rows::features);
  }

  /**
   * Makes a layer hold just these features.
   *
   * @param sharedDistribution for values, a distribution to use in place of their own; or null
   */
  public EditResult importInto(
      String layer, @Nullable String sharedDistribution, Function<Edit, EditResult> server) {
    if (distribution == null) {
      return server.apply(new Edit.Import(layer, kind, sharedDistribution, features));
    }
    String name = requireNonNullElse(sharedDistribution, distribution.layer());
    EditResult scopes =
        server.apply(new Edit.Import(name, LayerKind.SCOPES, distribution.features()));
    EditResult values = server.apply(new Edit.Import(layer, kind, name, features));
    return new EditResult(
        values.version(),
        values.upserted(),
        values.deleted(),
        Stream.concat(scopes.warnings().stream(), values.warnings().stream()).toList());
  }

  private static FeatureFile read(
      Path path, Wanted wanted, Reading reading, Function<Rows, List<Feature>> listed) {
    LayerChoice choice = new LayerChoice(wanted, reading);
    reading.want(
        choice.askedFor() == null && wanted.prefersPoints() ? LayerKind.POINTS : choice.askedFor());
    return Parts.read(
        path,
        reading,
        choice.tests(),
        part -> {
          LayerKind kind = choice.askedFor();
          LayerKind exported = part instanceof JsonList list ? LayerFile.kindOf(list.file()) : null;
          if (exported != null && (kind == null || kind == exported)) {
            return LayerFile.read(((JsonList) part).file(), reading, listed);
          }
          Rows rows = new Rows(reading);
          if (part instanceof TablePart tabular) {
            Table table = tabular.open(reading);
            if (holdsValues(table, kind)) {
              List<Feature> values = TableValues.read(table, reading);
              reading.requireAny(values.size(), "features");
              return new FeatureFile(requireNonNullElse(kind, LayerKind.VALUES), values, null);
            }
            TableRows.read(table, rows);
          } else {
            part.read(reading, false, rows);
          }
          LayerKind chosen = choice.kindOf(rows);
          return new FeatureFile(chosen, listed.apply(choice.features(rows, chosen)), null);
        });
  }

  private static boolean holdsValues(Table table, @Nullable LayerKind kind) {
    return kind == null
        ? (table.find(List.of("cell")) >= 0
            && ShapeColumns.find(table, table.reading().options()) == null)
        : (kind == LayerKind.VALUES || kind == LayerKind.SCOPES);
  }
}
