package io.scopecast.formats;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.formats.ShapefileBytes.dbf;
import static io.scopecast.formats.ShapefileBytes.point;
import static io.scopecast.formats.ShapefileBytes.polygon;
import static io.scopecast.formats.ShapefileBytes.shp;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Space;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShapefileTest extends UserFiles {
  private static final String UTM_33 =
      """
      PROJCS["WGS_1984_UTM_Zone_33N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],\
      PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],\
      PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",15.0],PARAMETER["Scale_Factor",0.9996],\
      PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]\
      """;

  @Test
  void fieldsKeepTheirTypesAndDeletedRecordsAreLeftOut() throws IOException {
    file(
        "a.dbf",
        dbf(
            "UTF-8",
            "id:N:4 zip:C:6 beds:N:5 open:L:1 since:D:8",
            "7|00501|   12|T|20240521",
            "*|gone|1|F|",
            "9||*****|?|00000000"));

    assertThat(read(file("a.shp", shp(point(1, 2), point(3, 4), point(5, 6)))))
        .containsExactly(
            site("7", 1, 2)
                .with("zip", Value.of("00501"))
                .with("beds", Value.of(12))
                .with("open", Value.of(true))
                .with("since", Value.of("2024-05-21")),
            site("9", 5, 6));
  }

  @Test
  void aZipGivesItsShapefileReprojectedByAPrjWithNoCode() throws IOException {
    Path zip =
        zip(
            "data/A.SHP",
            shp(point(500_000, 0)),
            "data/A.DBF",
            dbf("UTF-8", "n:C:2", "x"),
            "data/A.PRJ",
            UTM_33,
            "__MACOSX/data/._A.SHP",
            "junk",
            "readme.txt",
            "Read me.");

    assertThat(Space.EARTH.distance(read(zip).get(0).position(), at(15, 0))).isLessThan(0.01);
  }

  @ParameterizedTest
  @CsvSource({
    "x-windows-949,,강남구 역삼동",
    "windows-31j,,東京都新宿区",
    "GBK,,北京市海淀区",
    "windows-1252,,Besançon",
    "ISO-8859-7,88597,Αθήνα",
    "UTF-8,UTF-8,Łódź"
  })
  void theEncodingIsStatedOrDetected(String encoding, String cpg, String name) throws IOException {
    file("a.dbf", dbf(encoding, "name:C:30", name));
    if (cpg != null) {
      file("a.cpg", cpg.getBytes(UTF_8));
    }

    assertThat(read(file("a.shp", shp(point(1, 2)))).get(0).properties())
        .containsEntry("name", Value.of(name));
  }

  @Test
  void aCharacterThatItsFieldCutsIsDropped() throws IOException {
    file("a.dbf", dbf("UTF-8", "name:C:7", "東京都"));

    assertThat(read(file("a.shp", shp(point(1, 2)))).get(0).properties())
        .containsEntry("name", Value.of("東京"));
  }

  @Test
  void holesFindTheirShellsInAnyOrder() throws IOException {
    double[] hole = {2, 2, 8, 2, 8, 8, 2, 8, 2, 2};
    double[] shell = {0, 0, 0, 10, 10, 10, 10, 0, 0, 0};
    double[] island = {4, 4, 4, 6, 6, 6, 6, 4, 4, 4};
    double[] woundWrongly = {20, 0, 21, 0, 21, 1, 20, 1, 20, 0};

    Feature zone = read(file("a.shp", shp(polygon(hole, island, shell, woundWrongly)))).get(0);

    assertThat(((Area) zone.shape()).geometry().getArea()).isEqualTo(100 - 36 + 4 + 1);
    assertThat(reading.warnings()).singleElement().asString().contains("no .dbf");
  }

  @Test
  void partsThatDoNotFitAreRefused() throws IOException {
    byte[] two = shp(point(1, 2), point(3, 4));
    assertRefused(file("cut.shp", Arrays.copyOf(two, two.length - 4)), "cut short");
    assertRefused(file("metres.shp", shp(point(500_000, 4_000_000))), "--crs");
    assertRefused(file("few.dbf", dbf("UTF-8", "n:C:2", "x")), "name the .shp file");
    assertRefused(file("few.shp", two), "fewer records");
    file("odd.prj", "PROJCS[\"x\"".getBytes(UTF_8));
    assertRefused(file("odd.shp", two), "its coordinate system cannot be used", "--crs");
  }
}
