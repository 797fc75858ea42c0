package io.scopecast.formats;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.FeatureRules;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.shape.Geometries;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Settles which kind of layer some rows make, and turns those that suit it into features, as a
 * server would accept them.
 */
record LayerChoice(FeatureFile.Wanted wanted, Reading reading) {
  /** Null if the file decides. */
  @Nullable LayerKind askedFor() {
    if (!reading.options().asPoints()) {
      return wanted.kind();
    }
    if (wanted.kind() != null && wanted.kind() != LayerKind.POINTS) {
      throw new IllegalArgumentException(
          "--as-points makes a layer of points, and " + wanted.kind() + " are needed");
    }
    return LayerKind.POINTS;
  }

  /** Which of several layers are of use, from the best test to the least. */
  List<Predicate<Rows>> tests() {
    Predicate<Rows> hasPoints = rows -> rows.points() > 0;
    Predicate<Rows> hasZones = rows -> rows.polygons() + rows.circles() + rows.corridors() > 0;
    if (reading.options().asPoints() || (wanted.kind() == null && !wanted.prefersPoints())) {
      return List.of(hasPoints.or(hasZones));
    }
    return (wanted.kind() == null || wanted.kind() == LayerKind.POINTS)
        ? List.of(hasPoints, hasZones)
        : List.of(hasZones);
  }

  /** Points with a radius are circles only beside other zones. */
  LayerKind kindOf(Rows rows) {
    reading.requireAny(rows.size(), "features");
    LayerKind asked = askedFor();
    if (asked != null) {
      return asked;
    }
    if (rows.points() == 0
        || (rows.circles() == rows.points() && rows.polygons() + rows.corridors() > 0)) {
      return LayerKind.ZONES;
    }
    if (rows.polygons() > 0 && !wanted.prefersPoints()) {
      throw new IllegalArgumentException(
          "it has both points (%d) and polygons (%d), and a layer holds one or the other; choose with --kind points or --kind zones, or take all with --as-points"
              .formatted(rows.points(), rows.polygons()));
    }
    return LayerKind.POINTS;
  }

  Rows features(Rows rows, LayerKind kind) {
    FeatureIds ids = new FeatureIds(reading);
    Rows features = new Rows(reading);
    for (Row row : rows) {
      reading.row(
          row.line(),
          () -> {
            Row shaped =
                reading.options().asPoints() ? row.with(Geometries.pointOf(row.shape())) : row;
            String misfit = misfit(shaped, kind);
            if (misfit == null) {
              features.add(admitted(ids.assign(shaped), kind));
            } else if (rows.points() > 0 && rows.polygons() > 0 && !(row.shape() instanceof Line)) {
              reading.leaveOut(misfit);
            } else {
              throw new IllegalArgumentException("it is " + misfit);
            }
          });
    }
    reading.requireAny(features.size(), "features");
    return features;
  }

  /** What the row is, if the layer cannot hold it; or else null. */
  private static @Nullable String misfit(Row row, LayerKind kind) {
    boolean fits =
        switch (kind) {
          case POINTS -> row.shape() instanceof Position;
          case ZONES -> row.canBeZone();
          case VALUES, SCOPES -> row.shape() instanceof Area;
        };
    return fits
        ? null
        : row.describeShape()
            + switch (kind) {
              case POINTS -> ", which --as-points would turn into a point";
              case ZONES -> " with no 'radius' to make it a zone";
              case VALUES, SCOPES -> ", which a layer of " + kind + " cannot hold";
            };
  }

  /** A server would do the same, but only after a dry run has said that all is well. */
  private Row admitted(Row row, LayerKind kind) {
    Feature checked =
        FeatureRules.admit(
            Space.EARTH,
            kind,
            row.feature(),
            defect ->
                reading.warn(
                    row.line(),
                    "zone '" + Messages.abbreviated(row.id()) + "' was repaired: " + defect));
    reading.include(row.shape());
    return row.with(requireNonNull(checked.shape()));
  }
}
