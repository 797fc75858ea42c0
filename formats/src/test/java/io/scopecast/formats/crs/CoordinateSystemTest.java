package io.scopecast.formats.crs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CoordinateSystemTest {
  private static final String BESSEL =
      """
      PROJCS["Local",GEOGCS["GCS_Bessel_1841",DATUM["D_Bessel_1841",
      SPHEROID["Bessel_1841",6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],
      UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
      PARAMETER["False_Easting",200000.0],PARAMETER["False_Northing",500000.0],
      PARAMETER["Central_Meridian",127],PARAMETER["Scale_Factor",1.0],
      PARAMETER["Latitude_Of_Origin",38.0],UNIT["Meter",1.0]]\
      """;

  static List<Reference> sample() throws IOException {
    try (InputStream bytes =
        new GZIPInputStream(CoordinateSystemTest.class.getResourceAsStream("sample.tsv.gz"))) {
      return new String(bytes.readAllBytes(), UTF_8)
          .lines()
          .map(Reference::parse)
          .filter(reference -> !reference.points().isEmpty())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("sample")
  void aSystemAgreesWithProjOrStatesItsError(Reference reference) {
    assertAgrees(reference, CoordinateSystem.named(reference.code()));
    for (String wkt : List.of(reference.esriWkt(), reference.ogcWkt())) {
      // PROJ is wrong about this one grid. As text it is that of EPSG:31370, and gets no warning.
      if (!wkt.isEmpty() && !reference.code().equals("EPSG:31300")) {
        assertAgrees(reference, CoordinateSystem.ofWkt(wkt));
        assertAgrees(reference, CoordinateSystem.ofWkt(wkt.replaceAll(",AUTHORITY\\[[^]]*]", "")));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "5513",
        " epsg:5513 ",
        "EPSG5513",
        "ESRI:5513",
        "EPSG:5513+8357",
        "urn:ogc:def:crs:EPSG::5513",
        "urn:ogc:def:crs:EPSG:6.18.3:5513",
        "http://www.opengis.net/def/crs/EPSG/0/5513"
      })
  void pragueIsInPrague(String name) {
    CoordinateSystem krovak = CoordinateSystem.named(name);
    assertPlaces(krovak, 1_043_000, 743_000, 14.4186, 50.0873);
    assertThat(krovak.name()).isEqualTo("EPSG:5513");
    assertThat(krovak.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"4326", "WGS 84", "urn:ogc:def:crs:OGC:1.3:CRS84", "4258", "EPSG:4979"})
  void modernDegreesAreTakenAsTheyAre(String name) {
    CoordinateSystem system = CoordinateSystem.named(name);
    assertThat(system.isLonLat()).isTrue();
    assertThat(system.warnings()).isEmpty();
    assertThat(system.toLonLat(new Position(190, 5))).isEqualTo(new Position(190, 5));
  }

  @ParameterizedTest
  @CsvSource({
    "EPSG:99999,is not known",
    "EPSG:4978,projected or geographic",
    "Lambert,--crs EPSG:",
    "EPSG:2218,Lambert_Conic_Conformal_(West_Orientated)",
    "ESRI:54021,within a kilometre"
  })
  void aRefusalSaysWhy(String name, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CoordinateSystem.named(name))
        .withMessageContaining(cause);
  }

  @Test
  void longitudesMayBeFromFerro() {
    assertPlaces(CoordinateSystem.named("EPSG:2065"), 1_043_000, 743_000, 14.4186, 50.0873);
  }

  @Test
  void whatLiesFarOutsideIsRefused() {
    CoordinateSystem spain = CoordinateSystem.named("EPSG:25830");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> spain.toLonLat(new Position(4_373_145, 726_688)))
        .withMessageContaining("4373145, 726688 lies outside")
        .withMessageContaining("order of x and y");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> spain.toLonLat(new Position(1e12, Double.NaN)));
    // The Canary Islands, in the mainland's zone.
    assertThat(spain.toLonLat(new Position(-980_000, 3_170_000)).lon()).isBetween(-18.2, -17.8);
  }

  @Test
  void theEdgesOfAWorldMapKeepTheirSides() {
    CoordinateSystem web = CoordinateSystem.named("EPSG:900913");
    assertThat(web.toLonLat(new Position(20_037_508.35, 0))).isEqualTo(new Position(180, 0));
    assertThat(web.toLonLat(new Position(-20_037_508.35, 0))).isEqualTo(new Position(-180, 0));
  }

  @Test
  void anUnknownDatumIsNotShiftedAndSaysSo() {
    CoordinateSystem system = CoordinateSystem.ofWkt(BESSEL);
    assertPlaces(system, 200_000, 500_000, 127, 38);
    assertThat(system.warnings()).singleElement().asString().contains("unknown", "hundreds");
  }

  @Test
  void aShiftInTheTextIsUsed() {
    CoordinateSystem system =
        CoordinateSystem.ofWkt(BESSEL.replace("128]]", "128],TOWGS84[-147,506,687]]"));
    assertPlaces(system, 200_000, 500_000, 126.99787, 38.00273);
    assertThat(system.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COMPD_CS[\"Both\",%s,VERT_CS[\"Height\",UNIT[\"foot\",0.3048]]]",
        "\uFEFF%s,VERTCS[\"Height\",UNIT[\"Foot\",0.3048]]\r\n"
      })
  void aVerticalPartIsIgnored(String form) {
    assertPlaces(CoordinateSystem.ofWkt(form.formatted(BESSEL)), 200_000, 500_000, 127, 38);
  }

  @Test
  void parametersCountForMoreThanAStaleCode() {
    String coded = BESSEL.replaceAll("]$", ",AUTHORITY[\"EPSG\",\"25830\"]]");
    assertPlaces(CoordinateSystem.ofWkt(coded), 200_000, 500_000, 127, 38);
  }

  @Test
  void wkt2IsReadByItsOwnCode() {
    String wkt = "PROJCRS[\"UTM\",BASEGEOGCRS[\"WGS 84\",ID[\"EPSG\",4326]],ID[\"EPSG\",32633]]";
    assertPlaces(CoordinateSystem.ofWkt(wkt), 500_000, 0, 15, 0);
    assertRefused(wkt.replace(",ID[\"EPSG\",32633]", ""), "no known code");
  }

  @Test
  void unusableTextIsRefusedWithItsCause() {
    assertRefused(BESSEL.replace("Transverse_Mercator", "Fuller"), "projection, Fuller,");
    assertRefused(BESSEL.replace("38.0", "380"), "impossible");
    assertRefused(BESSEL.replace("6377397.155", "3396190"), "not the Earth's");
    assertRefused(BESSEL.substring(0, 100), "damaged");
    assertRefused("LOCAL_CS[\"Site\"]", "no longitude and latitude");
    assertRefused("undefined", "not well-known text");
    assertRefused("A[".repeat(1_000), "nested");
    assertRefused(" ".repeat(1_000_000), "longer");
  }

  @Test
  void damagedTextGivesAPositionOrARefusal() throws IOException {
    Random random = new Random(1);
    List<Reference> sample = sample();
    List<String> pieces =
        List.of("", "0", "-", "90", "1e308", "1e-320", "NaN", "]", "[", "\"", ",");
    int placed = 0;
    for (int i = 0; i < 2_000; i++) {
      Reference reference = sample.get(random.nextInt(sample.size()));
      String[] tokens = reference.esriWkt().split("(?=[\\[\\],])|(?<=[\\[\\],])");
      tokens[random.nextInt(tokens.length)] = pieces.get(random.nextInt(pieces.size()));
      try {
        CoordinateSystem system = CoordinateSystem.ofWkt(String.join("", tokens));
        Position position = system.toLonLat(reference.points().get(0).raw());
        assertThat(position.lat()).isBetween(-90.0, 90.0);
        assertThat(system.warnings()).hasSizeLessThan(3);
        placed++;
      } catch (IllegalArgumentException refusal) {
        assertThat(refusal).hasMessageContaining("coordinate system");
      }
    }
    assertThat(placed).isGreaterThan(100);
  }

  private static void assertAgrees(Reference reference, CoordinateSystem system) {
    double stated =
        Pattern.compile("about (\\d+) m")
            .matcher(String.join(" ", system.warnings()))
            .results()
            .mapToDouble(figure -> Double.parseDouble(figure.group(1)))
            .max()
            .orElse(CoordinateSystem.NOTABLE_METERS);
    assertThat(reference.errorMeters(system)).isLessThanOrEqualTo(stated);
  }

  private static void assertPlaces(
      CoordinateSystem system, double x, double y, double lon, double lat) {
    Position found = system.toLonLat(new Position(x, y));
    assertThat(Space.EARTH.distance(found, new Position(lon, lat))).as("%s", found).isLessThan(7);
  }

  private static void assertRefused(String wkt, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CoordinateSystem.ofWkt(wkt))
        .withMessageContaining(cause)
        .withMessageContaining("--crs");
  }
}
