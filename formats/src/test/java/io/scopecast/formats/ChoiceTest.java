package io.scopecast.formats;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which of the things in a file become the layer. */
class ChoiceTest extends UserFiles {
  private static final String MIXED =
      "id;wkt\nshop;POINT(1 2)\nbay;POLYGON((0 0, 9 0, 9 9, 8 9, 8 1, 1 1, 1 9, 0 9, 0 0))";

  @Test
  void theKindPicksFromPointsAndPolygons() throws IOException {
    assertRefused(text(MIXED), "--kind points", "--kind zones", "--as-points");
    assertThat(read(text(MIXED), LayerKind.ZONES)).extracting(Feature::id).containsExactly("bay");
    assertThat(reading.skipped()).isOne();
    assertThat(
            FeatureFile.read(text(MIXED), new FeatureFile.Wanted(null, true), reading).features())
        .containsExactly(site("shop", 1, 2));
  }

  @Test
  void theKindPicksFromARowsOutlineAndCentre() throws IOException {
    Path file = text("shape;geo_point_2d\nPOLYGON((0 0, 9 0, 0 9, 0 0));2, 1");

    assertThat(read(file, LayerKind.POINTS).get(0).shape()).isEqualTo(at(1, 2));
    assertThat(
            read(text("lon;lat;shape\n1;2;POLYGON((0 0, 9 0, 0 9, 0 0))"), LayerKind.ZONES)
                .get(0)
                .shape())
        .isInstanceOf(Area.class);
  }

  @Test
  void aPolygonAsAPointLiesWithinIt() throws IOException {
    Feature bay = read(text(MIXED), LayerKind.ZONES).get(0);
    reading = readingOf(null, true);

    Position point = read(text(MIXED)).get(1).position();

    assertThat(covers(bay, point.lon(), point.lat())).isTrue();
  }

  @Test
  void aGtfsFeedGivesItsStopsFromAZipOrAFolder() throws IOException {
    String stops = "\uFEFFstop_id,stop_lat,stop_lon\n07,2,1\n";
    file("feed/stops.txt", stops.getBytes(UTF_8));
    file("feed/trips.txt", "trip_id\n".getBytes(UTF_8));

    assertThat(
            read(
                zip(
                    "g/shapes.txt",
                    "shape_pt_lat,shape_pt_lon\n5,5",
                    "g/stops.txt",
                    stops,
                    "g/trips.txt",
                    "")))
        .containsExactly(site("07", 1, 2))
        .isEqualTo(read(temp.resolve("feed")));
  }

  @Test
  void aPlainTableKeepsItsIdsAndIsToldOfALikelyColumn() throws IOException {
    Feature plain = read(text("lon,lat\n1,2")).get(0);

    assertThat(read(text("store_id,lon,lat\n7,1,2")))
        .containsExactly(plain.with("store_id", Value.of(7)));
    assertThat(reading.choices()).anyMatch(choice -> choice.contains("--id-column 'store_id'"));
  }

  @Test
  void ofTwoPairsTheOneInDegreesCounts() throws IOException {
    assertThat(
            read(text("Latitude,Longitude,Lat,Long\n58941300,23543100,58.9413,23.5431"))
                .get(0)
                .position())
        .isEqualTo(at(23.5431, 58.9413));
  }

  @Test
  void aTrackersFixTimeIsTheTime() throws IOException {
    List<Trace> journeys =
        Trace.readAll(
            text(
                """
                id,deviceId,serverTime,fixTime,latitude,longitude
                1,7,1970-01-02 00:00:00,1970-01-01 00:00:00,2,1
                2,8,1970-01-02 00:00:00,1970-01-01 00:00:00,4,3
                3,7,1970-01-02 00:00:01,1970-01-01 00:10:00,2,2
                """));

    assertThat(journeys).extracting(Trace::id).containsExactly("7", "8");
    assertThat(journeys.get(0).fixes().get(1).time()).isEqualTo(Instant.ofEpochSecond(600));
  }

  @Test
  void aMembersNameNeverBecomesAPath() throws IOException {
    Path outside = temp.resolve("outside.csv");

    assertThat(read(zip("../../../../../.." + outside, "id,lon,lat\na,1,2")))
        .containsExactly(site("a", 1, 2));
    assertThat(outside).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({
    "d0cf11e0a1b11ae1, old Excel workbook",
    "5041523115041500, Parquet",
    "6667620366676200, FlatGeobuf",
    "377abcaf271c0004, 7z archive",
    "255044462d312e37, PDF",
    "89504e470d0a1a0a, an image",
    "0102fe0380ff0400, binary file of an unknown format",
    "3c68746d6c3e, a web page",
    "3c6f736d3e, OpenStreetMap XML"
  })
  void whatIsNotReadIsNamedAndNotBlamedOnItsEncoding(String hex, String name) throws IOException {
    Path file = file("in.csv", HexFormat.of().parseHex(hex));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(file))
        .withMessageContaining(name)
        .withMessageNotContaining("encoding");
  }
}
