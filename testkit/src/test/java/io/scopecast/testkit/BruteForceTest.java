package io.scopecast.testkit;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.square;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.geometry.S2LatLng;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the oracle against answers that were worked out by hand, and against a second formula. */
class BruteForceTest {
  private static List<String> ids(List<Feature> features, Query query, double lon, double lat) {
    return BruteForce.answer(Space.EARTH, features, query, at(lon, lat)).stream()
        .map(Feature::id)
        .toList();
  }

  @Test
  void aDistanceIsTheAngleBetweenTwoRadii() {
    Random random = new Random(1);
    for (int i = 0; i < 1_000; i++) {
      Position a = anywhere(Space.EARTH, random);
      Position b = near(Space.EARTH, a, Math.pow(10, random.nextDouble(7)), random);
      double angle =
          S2LatLng.fromDegrees(a.lat(), a.lon())
              .toPoint()
              .angle(S2LatLng.fromDegrees(b.lat(), b.lon()).toPoint());
      assertThat(PlainGeometry.distance(Space.EARTH, a, b))
          .isCloseTo(angle * 6_371_008.8, within(1e-4))
          .isGreaterThanOrEqualTo(PlainGeometry.leastDistance(Space.EARTH, a, b));
    }
  }

  @Test
  void queriesReachAcrossTheAntimeridianAndTiesGoByIdAsText() {
    List<Feature> sites = List.of(site("9", -179.5, 0), site("10", 179.5, 0), site("far", 178, 0));

    assertThat(ids(sites, Query.nearest("l").count(2), 180, 0)).containsExactly("10", "9");
    assertThat(ids(sites, Query.within("l", 112_000), 179.5, 0)).containsExactly("10", "9");
    assertThat(ids(sites, Query.withinBox("l", 223_000, 1), -179.5, 0)).containsExactly("9", "10");
    assertThat(ids(List.of(square("east", 170, 0, 10)), Query.zones("l"), -180, 5))
        .containsExactly("east");
  }

  @ParameterizedTest
  @CsvSource({
    "n=5.0,true",
    "n>=5,true",
    "n<5,false",
    "zip=00501,true",
    "zip=501,false",
    "zip<600,true",
    "name>Al,true",
    "name>5,false",
    "open=TRUE,true",
    "absent!=1,false",
    "n=1 or n=5 and open=true,true"
  })
  void aFilterMeansWhatTheManualSays(String filter, boolean passes) {
    Feature feature =
        site("a", 0, 0)
            .with("n", Value.of(5))
            .with("zip", Value.of("00501"))
            .with("name", Value.of("Bo"))
            .with("open", Value.of(true));

    assertThat(PlainFilter.passes(Filter.parse(filter), feature)).isEqualTo(passes);
  }
}
