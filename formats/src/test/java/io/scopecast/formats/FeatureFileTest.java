package io.scopecast.formats;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.zone;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.CellIds;
import io.scopecast.core.space.Fix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class FeatureFileTest {
  @TempDir Path temp;

  private Path file(String text) throws IOException {
    return Files.writeString(temp.resolve("in.txt"), text);
  }

  @Test
  void typesEachColumnAsAWholeAndKeepsCodes() throws IOException {
    FeatureFile read =
        FeatureFile.read(
            file(
                "\uFEFFID,Name,zip,beds,rating,open,Latitude,lng\r\n"
                    + "007,\"A, B\",00501,12,4,true,1,2\r\n\r\n"
                    + "8,,94110,,4.5,FALSE,3,4\r\n"));
    assertThat(read.kind()).isEqualTo(LayerKind.POINTS);
    assertThat(read.features())
        .containsExactly(
            site("007", 2, 1)
                .with("Name", Value.of("A, B"))
                .with("zip", Value.of("00501"))
                .with("beds", Value.of(12))
                .with("rating", Value.of(4.0))
                .with("open", Value.of(true)),
            site("8", 4, 3)
                .with("zip", Value.of("94110"))
                .with("rating", Value.of(4.5))
                .with("open", Value.of(false)));
  }

  @Test
  void readsGeoJsonZones() throws IOException {
    FeatureFile read =
        FeatureFile.read(
            file(
                """
                {"type": "FeatureCollection", "features": [{"type": "Feature", "id": 7,
                  "properties": {"tags": ["a"], "none": null},
                  "geometry": {"type": "Polygon", "coordinates": [[[0,0,9],[1,0,9],[0,1,9],[0,0,9]]]}}]}
                """));
    assertThat(read.features())
        .containsExactly(
            zone("7", "POLYGON((0 0, 1 0, 0 1, 0 0))").with("tags", Value.of("[\"a\"]")));
  }

  @Test
  void cellsWithTheSameValueFormOneScope() throws IOException {
    FeatureFile read = FeatureFile.read(file("cell,cents\n808f7f,5\n808f81,7\n808f83,5\n"));
    assertThat(read.kind()).isEqualTo(LayerKind.VALUES);
    assertThat(read.features())
        .containsExactly(
            Feature.of("1", new CellIds(List.of(0x808f7fL << 40, 0x808f83L << 40)))
                .with("cents", Value.of(5)),
            Feature.of("2", new CellIds(List.of(0x808f81L << 40))).with("cents", Value.of(7)));
  }

  static Stream<Arguments> badFiles() {
    return Stream.of(
        Arguments.of("", "the file is empty"),
        Arguments.of("lon,lat\n", "no features"),
        Arguments.of("cell,v\nxyz,1", "line 2: 'xyz' is not the token of an S2 cell"),
        Arguments.of("cell,scope,v\n808f7f,a,1\n808f81,a,2", "line 3: scope 'a' had another value"),
        Arguments.of(
            "a,b\n1,2", "no coordinates among the columns a, b; name them with --lon-column"),
        Arguments.of("x,y\n1,2", "either of 'x' and 'y' may be the longitude"),
        Arguments.of("x,y\n726688,4373145", "not degrees; name their system with --crs"),
        Arguments.of("from_lon,from_lat,to_lon,to_lat\n1,2,3,4", "choose with --lon-column"),
        Arguments.of("13.368842,52.535955\n13.395824,52.534398", "no line of it names its columns"),
        Arguments.of("<kml/>", "it holds no features"),
        Arguments.of("PK\u0003\u0004", "cannot be unpacked"),
        Arguments.of("lon,lat\n1,2\n1,91", "line 3: lat must be between -90 and 90"),
        Arguments.of("lon,lat\nNaN,2", "line 2: lon must be a number, not 'NaN'"),
        Arguments.of("lon,lat\n1,5,2,5", "line 2: 4 values under 2 columns"),
        Arguments.of("lon,lat,n\n1,2,\"open", "line 2: a quote that opens here is never closed"),
        Arguments.of("{\n\"type\": }", "line 2: not valid JSON"),
        Arguments.of(
            "{\"type\":\"Feature\",\"geometry\":null}", "line 1: its geometry is missing"));
  }

  @ParameterizedTest
  @MethodSource("badFiles")
  void aBadFileNamesThePlaceAndTheCause(String text, String cause) {
    assertThatThrownBy(() -> FeatureFile.read(file(text)))
        .hasMessageContainingAll("in.txt: ", cause);
  }

  @Test
  void tracesAreGroupedAndPutInOrderOfTime() throws IOException {
    List<Trace> traces =
        Trace.readAll(
            file(
                "trace_id,time,lon,lat\n"
                    + "a,1970-01-01T01:00:09+01:00,2,0\n"
                    + "b,5,3,0\n"
                    + "a,1970-01-01 00:00:01,1,0"));
    assertThat(traces).extracting(Trace::id).containsExactly("a", "b");
    assertThat(traces.get(0).fixes())
        .containsExactly(
            new Fix(at(1, 0), Instant.ofEpochSecond(1)),
            new Fix(at(2, 0), Instant.ofEpochSecond(9)));
  }
}
