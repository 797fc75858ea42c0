package io.scopecast.formats;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Envelope;

class JsonFormsTest extends UserFiles {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{'id': 'a', 'lat': 2, 'lng': 1}]",
        "{'id': 'a', 'latitude': '2', 'longitude': '1'}\n",
        "{'regions': ['N'], 'links': [{'rel': 'self'}], 'stores': [{'store_id': 'a', 'lat': 2,"
            + " 'lon': 1}]}",
        "{'ttl': 10, 'data': {'stations': [{'station_id': 'a', 'lat': 2, 'lon': 1}]}}",
        "{'data': {'vehicles': [{'vehicle_type_id': 'x', 'vehicle_id': 'a', 'lat': 2, 'lon': 1},"
            + " {'vehicle_type_id': 'x', 'vehicle_id': 'b'}]}}",
        "{'results': [{'id': 'a', 'location': {'lat': 2, 'lng': 1}}]}",
        "{'ok': true, 'features': [{'id': 'a', 'x': {'y': {'geo': {'lat': 2, 'lon': 1}}}}]}",
        "[{'external_id': 'x', 'station_id': 'a', 'legacy_id': 'y', 'lat': 2, 'lon': 1}]",
        "[{'id': 'a', 'latlng': [2, 1]}]",
        "[{'id': 'a', 'place': {'type': 'Point', 'coordinates': [1, 2]}}]",
        "[{'type': 'Feature', 'id': 'a', 'properties': {}, 'geometry': {'type': 'Point',"
            + " 'coordinates': [1, 2]}}]",
        "{'type': 'Topology', 'arcs': [], 'objects': {'o': {'type': 'Point', 'id': 'a',"
            + " 'coordinates': [1, 2]}}}"
      })
  void recordsAreFoundWithTheirOwnIds(String json) throws IOException {
    assertThat(read(text(json)))
        .extracting(Feature::id, Feature::position)
        .containsExactly(tuple("a", at(1, 2)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s", "{'count': 2, 'stations': %s}"})
  void recordsMayStandUnderTheirIds(String around) throws IOException {
    assertThat(
            read(text(around.formatted("{'a': {'lat': 2, 'lon': 1}, 'b': {'lat': 4, 'lon': 3}}"))))
        .containsExactly(site("a", 1, 2), site("b", 3, 4));
  }

  @Test
  void theOrderOfAListOfTwoNumbersIsToldUnlessTheValuesShowIt() throws IOException {
    assertThat(read(text("[{'coord': [37, -122]}]")).get(0).position()).isEqualTo(at(-122, 37));
    assertThat(reading.warnings()).isEmpty();
    assertThat(read(text("[{'coord': [-73.9, 40.7]}]")).get(0).position())
        .isEqualTo(at(-73.9, 40.7));
    assertThat(reading.warnings()).singleElement().asString().contains("--lat-first");
  }

  @Test
  void theWaysOfAnOverpassReplyHaveCentres() throws IOException {
    assertThat(
            read(
                text(
                    "{'elements': [{'id': 1, 'lat': 2, 'lon': 1}, {'id': 2, 'center': {'lat': 4,"
                        + " 'lon': 3}}]}")))
        .extracting(Feature::position)
        .containsExactly(at(1, 2), at(3, 4));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[['lon', 'lat'], [1, 2]]",
        "{'meta': {'columns': [{'name': 'lon'}]}, 'data': [[1, 2]]}"
      })
  void rowsThatAreListsAreNamed(String json) throws IOException {
    assertRefused(text(json), "whose rows are lists", "CSV");
  }

  @Test
  void severalListsAreNamed() throws IOException {
    Path file =
        text("{'a': [{'lat': 2, 'lon': 1}], 'b': {'c': [{'id': 'x', 'lat': 4, 'lon': 3}]}}");

    assertRefused(file, "'a', 'b.c'", "--source-layer");
    pick("b.c");
    assertThat(read(file)).containsExactly(site("x", 3, 4));
  }

  @Test
  void theZonesOfAGbfsFeedKeepTheirOrder() throws IOException {
    String zone =
        "{'type': 'Feature', 'properties': {'name': '%s'}, 'geometry': {'type': 'Polygon',"
            + " 'coordinates': [[[0,0],[1,0],[0,1],[0,0]]]}}";

    List<Feature> zones =
        read(
            text(
                "{'data': {'geofencing_zones': {'type': 'FeatureCollection', 'features': ["
                    + zone.formatted("slow")
                    + ","
                    + zone.formatted("city")
                    + "]}}}"));

    assertThat(zones).extracting(Feature::id).isSorted();
    assertThat(zones.get(1).properties())
        .isEqualTo(Map.of("name", Value.of("city"), "precedence", Value.of(2)));
  }

  @Test
  void aPropertyThatIsNotANumberIsLeftOutWithAWarning() throws IOException {
    assertThat(
            read(
                text(
                    "{'type': 'Feature', 'id': 'a', 'properties': {'fee': NaN}, 'geometry':"
                        + " {'type': 'Point', 'coordinates': [1, 2]}}")))
        .containsExactly(site("a", 1, 2));
    assertThat(reading.warnings()).singleElement().asString().contains("left out 'fee'");
  }

  @Test
  void neighboursInATopologyShareAQuantizedArc() throws IOException {
    List<Feature> zones =
        read(
            text(
                """
                {'type': 'Topology', 'objects': {'states': {'type': 'GeometryCollection', 'geometries': [
                  {'type': 'Polygon', 'id': 'west', 'arcs': [[0, 1]]}, {'type': 'MultiPolygon', 'id': 'east', 'arcs': [[[2, -1]]]},
                  {'type': 'Polygon', 'arcs': [[3]]}]}},
                 'arcs': [[[2,0],[0,2]], [[2,2],[-2,0],[0,-2],[2,0]], [[2,0],[4,0],[0,2],[-4,0]]],
                 'transform': {'scale': [0.5, 0.5], 'translate': [10, 50]}}
                """));

    assertThat(zones)
        .extracting(zone -> ((Area) zone.shape()).geometry().getEnvelopeInternal())
        .containsExactly(new Envelope(10, 11, 50, 51), new Envelope(11, 13, 50, 51));
    assertThat(reading.skips()).containsExactly("geometry 3: it names the arc 3, and there are 3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'a': 1 // note\n}",
        "{'a': +1}",
        "{'a': 01}",
        "{a: 1}",
        "{'a': [1,]}",
        "{'a': '\t'}",
        "{'a': [1",
        "{'a': None}",
        "{'a': 1]"
      })
  void noMessageSpeaksOfTheParser(String json) throws IOException {
    Path file = text(json);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(file))
        .withMessageContaining("not valid JSON")
        .withMessageNotContainingAny("`", "Feature", "Source");
  }
}
