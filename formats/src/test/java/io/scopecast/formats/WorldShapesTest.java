package io.scopecast.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.scopecast.core.Samples;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.WKTReader;

/** Polygons at the antimeridian and the poles, and those that need a repair. */
class WorldShapesTest extends UserFiles {
  private Path polygon(String rings) throws IOException {
    return text("name;wkt\nz;POLYGON((" + rings + "))");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // An island that was joined across the map, as TopoJSON leaves it.
        "179 -17, 180 -17, -180 -17, -179 -17, -179 -16, -180 -16, 180 -16, 179 -16, 179"
            + " -17|2|-179.5 -16.5|151.2 -33.9",
        "-180 -16, 179 -16, 179 -17, 180 -17, -180 -17, -179 -17, -179 -16, -180 -16|2|179.5"
            + " -16.5|0 -16.5",
        // A ring around the pole, and then the coast.
        "-180 -89, -60 -89, 60 -89, 180 -89, -180 -89), (-180 -70, -60 -70, 60 -70, 180 -70, -180"
            + " -70|6840|0 -80|0 -60",
        "-180 -70, -60 -70, 60 -70, 180 -70, -180 -70|7200|0 -89|0 -60",
        // These mean their long edges.
        "-180 -90, 180 -90, 180 90, -180 90, -180 -90|64800|0 0|",
        "-180 -23, 180 -23, 180 23, -180 23, -180 -23|16560|0 0|0 -80",
        "-179.5 -85, 179.5 -85, 179.5 85, -179.5 85, -179.5 -85|61030|2 48|179.9 0",
        "-170 0, 170 0, 170 10, -170 10, -170 0), (0 2, 2 2, 2 4, 0 4, 0 2|3396|50 5|1 3",
        // This one does not, and its hole crosses with it.
        "170 0, -170 0, -170 10, 170 10, 170 0), (175 2, -175 2, -175 4, 175 4, 175 2|180|-172"
            + " 3|179 3"
      })
  void aZoneCoversWhatWasMeant(String rings, double area, String inside, String outside)
      throws Exception {
    Geometry zone = ((Area) read(polygon(rings)).get(0).shape()).geometry();

    assertThat(zone.getArea()).isCloseTo(area, within(1e-6));
    assertThat(zone.covers(new WKTReader().read("POINT(" + inside + ")"))).isTrue();
    assertThat(outside != null && zone.covers(new WKTReader().read("POINT(" + outside + ")")))
        .isFalse();
  }

  @Test
  void aStarAcrossTheAntimeridianCoversWhatItDoesAtGreenwich() throws IOException {
    Random random = new Random(1);
    for (int i = 0; i < 50; i++) {
      Feature star =
          Samples.star(
              "z",
              new Position(random.nextDouble(-5, 5), random.nextDouble(-70, 70)),
              10,
              30,
              0.7,
              random);
      List<Position> ring = ((Area) star.shape()).polygons().get(0).get(0);
      Feature moved =
          read(polygon(
                  ring.stream()
                      .map(corner -> opposite(corner.x()) + " " + corner.y())
                      .collect(Collectors.joining(","))))
              .get(0);
      for (int probe = 0; probe < 100; probe++) {
        Position at =
            probe % 2 == 0
                ? Samples.in(star.shape().boxes().get(0), random)
                : Samples.anywhere(Space.EARTH, random);
        assertThat(covers(moved, opposite(at.x()), at.y())).isEqualTo(covers(star, at.x(), at.y()));
      }
    }
  }

  @Test
  void aCutThatMayNotBeMeantIsTold() throws IOException {
    assertThat(covers(read(polygon("-130 0, 150 0, 150 10, -130 10, -130 0")).get(0), 179, 5))
        .isTrue();
    assertThat(reading.warnings())
        .singleElement()
        .asString()
        .contains("was taken to cross the antimeridian");
  }

  @Test
  void aWideBoxOnAProjectedMapIsNotCut() throws IOException {
    Path file =
        text(
            "{'crs': {'properties': {'name': 'EPSG:3857'}}, 'features': [{'geometry': {'type':"
                + " 'Polygon', 'coordinates':"
                + " [[[-16e6,0],[17e6,0],[17e6,1e6],[-16e6,1e6],[-16e6,0]]]}}]}");

    assertThat(covers(read(file).get(0), 10, 5)).isTrue();
  }

  @Test
  void aBowTieKeepsBothLobesWithAWarning() throws IOException {
    assertThat(
            ((Area) read(polygon("0 0, 2 2, 2 0, 0 2, 0 0")).get(0).shape()).geometry().getArea())
        .isEqualTo(2);
    assertThat(reading.warnings())
        .singleElement()
        .asString()
        .contains("line 2", "repaired: self-intersection");
  }

  @Test
  void aRepairThatChangesMuchRefusesTheFile() throws IOException {
    assertRefused(
        polygon("4 4, 6 4, 6 6, 4 6, 4 4), (0 0, 10 0, 10 10, 0 10, 0 0"),
        "line 2",
        "would change its area");
  }

  private static double opposite(double lon) {
    return lon > 0 ? lon - 180 : lon + 180;
  }
}
