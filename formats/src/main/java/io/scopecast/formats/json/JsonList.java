package io.scopecast.formats.json;

import com.fasterxml.jackson.databind.JsonNode;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Shape;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.shape.Geometries;
import io.scopecast.formats.shape.Placement;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A list in a JSON file: of GeoJSON features, or of any records that have coordinates. */
public record JsonList(JsonFile file, List<String> path) implements Part {
  private static final int SAMPLE_ITEMS = 200;
  private static final int SAMPLE_CHARS = 1 << 20;

  /** Where the zones of a GBFS feed overlap, the earlier one's rules count. */
  private static final String PRECEDENCE = "precedence";

  @Override
  public String name() {
    return path.equals(JsonFile.FEATURES) ? "" : String.join(".", path);
  }

  @Override
  public void read(Reading reading, boolean journeys, Rows rows) throws IOException {
    Placement placement =
        new Placement(reading, GeoJsonFeatures.systemOf(file.member("crs"), reading));
    List<JsonNode> sample =
        file.member("type").asText().equals("FeatureCollection") ? List.of() : sample(reading);
    if (!sample.isEmpty() && sample.stream().noneMatch(JsonList::isGeoJson)) {
      JsonRecords records = new JsonRecords(sample, reading);
      file.forEach(
          path,
          reading,
          (line, record) ->
              reading.row(line, () -> rows.add(records.row(line, record, placement))));
      return;
    }
    String idName = reading.options().idColumn();
    boolean[] hasIds = {idName == null};
    file.forEach(
        path,
        reading,
        (line, feature) ->
            reading.row(
                line,
                () -> {
                  Shape shape =
                      placement.place(
                          Geometries.of(
                              Geometries.isGeometry(feature) ? feature : feature.path("geometry")));
                  Row row =
                      new Row(
                          line,
                          GeoJsonFeatures.idOf(feature, idName),
                          shape,
                          GeoJsonFeatures.properties(feature.path("properties"), reading, line));
                  hasIds[0] |= !row.id().isEmpty();
                  rows.add(
                      path.contains("geofencing_zones")
                          ? ranked(row, rows.size() + 1, reading)
                          : row);
                }));
    if (!hasIds[0] && rows.size() > 0) {
      throw new IllegalArgumentException("no feature has the property '" + idName + "'");
    }
  }

  /** Answers list zones by id, so the one that counts comes first. */
  private static Row ranked(Row zone, int place, Reading reading) {
    reading.chose("the zones' order kept in '" + PRECEDENCE + "'");
    String id = zone.id().isEmpty() ? String.format(Locale.ROOT, "%06d", place) : zone.id();
    return new Row(
        zone.line(),
        id,
        zone.shape(),
        zone.feature().with(PRECEDENCE, Value.of(place)).properties());
  }

  private static boolean isGeoJson(JsonNode item) {
    return item.path("type").asText().equals("Feature")
        || (item.has("geometry") && (item.has("properties") || item.size() <= 2))
        || (item.size() <= 3 && Geometries.isGeometry(item));
  }

  private List<JsonNode> sample(Reading reading) throws IOException {
    List<JsonNode> items = new ArrayList<>();
    long[] chars = {0};
    try (Reading glance = reading.glance()) {
      file.forEach(
          path,
          glance,
          (line, item) -> {
            items.add(item);
            chars[0] += item.toString().length();
            if (items.size() == SAMPLE_ITEMS || chars[0] > SAMPLE_CHARS) {
              throw new Reading.SeenEnough();
            }
          });
    } catch (Reading.SeenEnough enough) {
      // The rest is read with the first.
    }
    return items;
  }
}
