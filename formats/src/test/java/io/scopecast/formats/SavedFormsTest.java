package io.scopecast.formats;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Fix;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.reading.Reading;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKTReader;

/** One small table, as people and their programs save it. */
class SavedFormsTest {
  private static final List<Feature> CLEAN =
      List.of(
          site("007", -3.5, 40.25).with("name", Value.of("Cañada Café")),
          site("8", 13.125, 52.5).with("name", Value.of("Müllerstraße")));
  private static final String TABLE =
      "id,name,lon,lat\n007,Cañada Café,-3.5,40.25\n8,Müllerstraße,13.125,52.5\n";
  private static final ReadOptions TOLERANT =
      new ReadOptions(null, null, null, null, null, null, null, false, null, false);

  @TempDir Path temp;
  private Reading reading = new Reading(TOLERANT, () -> {});

  private Path file(byte[] bytes) throws IOException {
    return Files.write(temp.resolve("in"), bytes);
  }

  private List<Feature> read(byte[] bytes) throws IOException {
    return FeatureFile.read(file(bytes), FeatureFile.Wanted.of(null), reading).features();
  }

  private List<Feature> read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-8",
        "UTF-16",
        "UTF-16LE",
        "x-UTF-16LE-BOM",
        "windows-1252",
        "IBM850",
        "IBM437",
        "x-MacRoman"
      })
  void anyEncodingGivesTheSameFeatures(String encoding) throws IOException {
    assertThat(read(TABLE.getBytes(encoding))).isEqualTo(CLEAN);
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1250,Łódź Śródmieście",
    "IBM852,Příbram Šárka",
    "windows-1251,Москва река",
    "IBM866,Москва река"
  })
  void otherCodePagesAreToldAndNamed(String encoding, String name) throws IOException {
    assertThat(read(("name,lon,lat\n" + name + ",1,2").getBytes(encoding)).get(0).properties())
        .containsValue(Value.of(name));
    assertThat(reading.choices()).contains("encoding " + encoding);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ID;name;Längengrad [°];Breitengrad [°]\r"
            + "007;Cañada Café;-3,5;40,25\r"
            + "8;Müllerstraße;13,125;52,5",
        "sep=;\r\n"
            + "Stops, May, 2024;;;\r\n\r\n"
            + "id;name;stop_lon;stop_lat\r\n"
            + "007;Cañada Café;-3,5;40,25\r\n"
            + ";;;\r\n"
            + "8;Müllerstraße;13,125;52,5\r\n",
        "id\tname\t经度\t纬度\n"
            + "007\tCañada Café\t3°30'W\t40°15'00\"N\n"
            + "8\tMüllerstraße\t13.125 E\tN 52.5",
        "id,name,INTPTLONG,INTPTLAT\n"
            + "007,Cañada Café,\"-3,5\",\"40,25\"\n"
            + "8,Müllerstraße,+13.125,5.25e1",
        "id;name;geo_point_2d\n007;Cañada Café;40.25, -3.5\n8;Müllerstraße;(52.5,13.125)",
        "id,name,lng_lat\n007,Cañada Café,-3.5 40.25\n8,Müllerstraße,13.125 52.5",
        "Stops\n"
            + "id,name,geom\n"
            + "007,Cañada Café,POINT (-3.5 40.25)\n"
            + "8,Müllerstraße,SRID=4326;POINT Z(13.125 52.5 30)",
        "\u001E{\"id\":\"007\",\"properties\":{\"name\":\"Cañada"
            + " Café\"},\"geometry\":{\"type\":\"MultiPoint\",\"coordinates\":[[-3.5,40.25]]}}\n"
            + "\u001E{\"id\":8,\"properties\":{\"name\":\"Müllerstraße\"},\"geometry\":{\"type\":\"Point\",\"coordinates\":[13.125,52.5,3]}}"
      })
  void anyLayoutGivesTheSameFeatures(String text) throws IOException {
    assertThat(read(text)).isEqualTo(CLEAN);
  }

  @Test
  void anUnclearEncodingNeedsAnOption() throws IOException {
    Charset gbk = Charset.forName("GBK");
    byte[] bytes = "name,lon,lat\n北,1,2".getBytes(gbk);
    assertThatThrownBy(() -> read(bytes)).hasMessageContaining("--encoding");
    reading =
        new Reading(
            new ReadOptions(gbk, null, null, null, null, null, null, false, null, false), () -> {});
    assertThat(read(bytes).get(0).properties()).containsValue(Value.of("北"));
  }

  @Test
  void gzipIsToldByItsContents() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(TABLE.getBytes(UTF_8));
    }
    assertThat(read(zipped.toByteArray())).isEqualTo(CLEAN);
  }

  @Test
  void degreesWinOverProjectedDecoysAndAValueBeyondNinetyTellsXFromY() throws IOException {
    assertThat(read("X,Y,Lat (°N),Lon (°E)\n726688,4373145,39,-1").get(0).position())
        .isEqualTo(at(-1, 39));
    assertThat(read("X,Y\n37,-122").get(0).position()).isEqualTo(at(-122, 37));
  }

  @Test
  void decimalCommasReachPropertiesOnlyIfTheCoordinatesHaveThem() throws IOException {
    assertThat(read("lon;lat;kw\n1,5;2;1,234").get(0).properties()).containsValue(Value.of(1.234));
    assertThat(read("lon;lat;kw\n1,5;2;1.234").get(0).properties()).containsValue(Value.of(1234));
    assertThat(read("lon;lat;kw\n1.5;2;1,234").get(0).properties())
        .containsValue(Value.of("1,234"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lon,lat,beds/-117.9,33.6,\"1,218\"/-118.4,34.2,231|1218",
        "lon;lat;beds/1;2;1,218/3;4;2,000,000|1218",
        "lon;lat;beds/1;2;1,218/3;4;2,000.5|1218.0",
        "lon;lat;beds/1,5;2;1,218/3;4;231|1.218",
        "lon;lat;beds/1;2;1,218/3;4;231|1,218",
        "lon;lat;beds/1.5;2;1,218/3;4;2,500|1,218",
        "lon;lat;beds/1.5;2;1,218/3;4;231/5;6;1,5|1,218",
        "lon;lat;beds/1.5;2;1,218/3;4;031|1,218",
        "lon;lat;beds;fee/1.5;2;1,218;9,50/3;4;231;1|1,218"
      })
  void aCommaSeparatesThousandsOnlyIfTheFileShowsIt(String table, String beds) throws IOException {
    assertThat(read(table.replace('/', '\n')).get(0).properties().get("beds")).hasToString(beds);
  }

  @Test
  void aCrsMemberOrOptionReprojects() throws IOException {
    Position member =
        read("""
        {"features": [{"geometry": {"type": "Point", "coordinates": [500000, 0]}}],
         "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32633"}}}
        """)
            .get(0)
            .position();
    reading =
        new Reading(
            new ReadOptions(null, "EPSG:3857", null, null, null, null, null, false, null, false),
            () -> {});
    Position option = read("x,y\n1669792.3619,0").get(0).position();
    assertThat(List.of(member, option))
        .allMatch(position -> Space.EARTH.distance(position, at(15, 0)) < 0.01);
  }

  @Test
  void unusableRowsAreCountedWithTheirLines() throws IOException {
    assertThat(read("name,lon,lat\n\"two\nlines\",1,2\n\nnone,,\nok,3,4\nfar,5,91")).hasSize(2);
    assertThat(reading.skipped()).isEqualTo(2);
    assertThat(reading.skips())
        .map(skip -> skip.substring(0, 11))
        .containsExactly("line 5: lon", "line 7: lat");
    assertThat(reading.boundingBox()).containsExactly(1.0, 2.0, 3.0, 4.0);
  }

  @Test
  void idsAreUniqueAndSurviveANewRow() throws IOException {
    assertThat(read("id,lon,lat\na,1,2\na_2,1,2\na,3,4"))
        .extracting(Feature::id)
        .containsExactly("a", "a_2", "a_3");
    List<Feature> before = read("lon,lat\n1,2\n1,2\n3,4");
    assertThat(before).extracting(Feature::id).doesNotHaveDuplicates();
    assertThat(read("lon,lat\n9,9\n1,2\n1,2\n3,4")).containsAll(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "170 0, -170 0, -170 10, 170 10, 170 0|200|-175 5",
        "170 0, 190 0, 190 10, 170 10, 170 0|200|-175 5",
        "-180 -90, 180 -90, 180 -80, -180 -80, -180 -90|3600|0 -85",
        "0 80, 100 80, 170 80, -170 80, -100 80, 0 80|3600|50 85"
      })
  void ringsAcrossTheAntimeridianAreCut(String ring, double area, String inside) throws Exception {
    Geometry zone = ((Area) read("name;wkt\nz;POLYGON((" + ring + "))").get(0).shape()).geometry();
    assertThat(zone.getArea()).isEqualTo(area);
    assertThat(zone.contains(new WKTReader().read("POINT(" + inside + ")"))).isTrue();
  }

  @Test
  void gpxGivesWaypointsAsFeaturesAndTracksAsJourneys() throws IOException {
    String gpx =
        """
        <?xml version="1.0"?><gpx xmlns="http://www.topografix.com/GPX/1/1">
        <wpt lat="2" lon="1"><name>Hut</name><link><type>page</type></link></wpt><trk/>
        <trk><trkseg><trkpt lat="4" lon="3"><time>1970-01-01T00:00:05Z</time></trkpt></trkseg></trk></gpx>
        """;
    assertThat(read(gpx))
        .extracting(Feature::properties)
        .containsExactly(Map.of("name", Value.of("Hut")));
    assertThat(Trace.readAll(file(gpx.getBytes(UTF_8))))
        .containsExactly(new Trace("2", List.of(new Fix(at(3, 4), Instant.ofEpochSecond(5)))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-05-21T14:30:00+02:00",
        "2024-05-21 12:30:00.000 UTC",
        "2024/05/21 12:30",
        "21.05.2024 12:30:00",
        "5/21/24 12:30 PM",
        "21-May-2024 12:30:00",
        "20240521T123000Z",
        "1716294600",
        "1716294600.0",
        "1716294600000"
      })
  void timesHaveManySpellings(String time) throws IOException {
    Path trace = file(("Vehicle ID;Timestamp;lon;lat\n1;" + time + ";1;2").getBytes(UTF_8));
    assertThat(Trace.readAll(trace).get(0).fixes().get(0).time()).isEqualTo("2024-05-21T12:30:00Z");
  }

  @Test
  void datesThatFitEitherWayRoundNeedAnOption() throws IOException {
    Path trace =
        file("date,time,lon,lat\n01/02/2024,10:00,1,2\n02/02/2024,9:00,3,4".getBytes(UTF_8));
    assertThatThrownBy(() -> Trace.readAll(trace)).hasMessageContaining("--date-order");
    reading =
        new Reading(
            new ReadOptions(
                null, null, null, null, null, null, ReadOptions.DateOrder.MDY, false, null, false),
            () -> {});
    assertThat(Trace.readAll(trace, reading).get(0).fixes().get(0).time())
        .isEqualTo("2024-01-02T10:00:00Z");
  }
}
