package io.scopecast.core.space;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EarthTest {
  private static final Space EARTH = Space.EARTH;

  private final Random random = new Random(2);

  @Test
  void aQuarterOfAMeridianIsAQuarterOfTheCircumference() {
    assertThat(EARTH.distance(at(12, 0), at(-77, 90)))
        .isCloseTo(6_371_008.8 * Math.PI / 2, within(1e-6));
  }

  @Test
  void aRadiusLargerThanTheEarthTakesInEverything() {
    assertThat(EARTH.boxAround(at(30, 40), 1e9)).isEqualTo(EARTH.extent());
  }

  @ParameterizedTest
  @CsvSource({
    "NaN,0,lon",
    "0,NaN,lat",
    "Infinity,0,lon",
    "0,-Infinity,lat",
    "0,91,lat",
    "180.1,0,lon"
  })
  void aBadCoordinateIsNamed(double lon, double lat, String field) {
    assertThatThrownBy(() -> Position.ofLonLat(lon, lat))
        .hasMessageStartingWith(field + " must be");
  }

  @Test
  void boxesHoldTheirCirclesAndAreNoFartherThanAnyPointInThem() {
    for (int i = 0; i < 5000; i++) {
      Position center = anywhere(EARTH, random);
      double radius = Math.pow(10, random.nextDouble(7));
      Position inside = EARTH.move(center, random.nextDouble(7), radius * 0.999_999);
      Box box = EARTH.boxAround(center, radius);
      Position other = anywhere(EARTH, random);
      Box union = EARTH.geometry().union(box, EARTH.boxAround(other, radius));
      assertThat(box.contains(inside) && union.contains(inside) && union.contains(other)).isTrue();
      assertThat(EARTH.distance(other, box))
          .isLessThanOrEqualTo(EARTH.distance(other, inside) + 1e-6);
    }
  }
}
