package io.scopecast.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * What fuzzing has found; and seeded inputs for the fuzzer's target, aimed at what changing bytes
 * at random seldom reaches: shapes that are sound as text and wild as geometry.
 */
class FuzzFindingsTest extends UserFiles {
  private static final double[] LONS = {
    -540, -190, -180, -179.999, -170, -60, 0, 0.5, 60, 170, 179.999, 180, 190, 360
  };
  private static final double[] LATS = {-90, -89.999, -70, -16, 0, 1e-300, 16, 70, 90};

  @Test
  void ringsThatDefeatAnOverlayAreRefusedInWords() throws IOException {
    assertRefused(
        text(
            "{\"type\":\"Polygon\",\"coordinates\":[[[180,90], [-170,0], [179.999,16],"
                + " [-179.999,70], [-190,16], [179.999,0], [170,-70]], [[-60,-90], [180,-90],"
                + " [179.999,-89.999], [190,1.0E-300], [-540,1.0E-300]], [[-170,-16],"
                + " [-179.999,-90], [-170,-90], [-179.999,70], [360,16], [-170,1.0E-300], [170,90],"
                + " [0.5,90]]]}"),
        "too tangled");
  }

  @Test
  void anyRingsAreReadOrRefusedInWords() {
    Random random = new Random(1);
    for (int i = 0; i < Integer.getInteger("scopecast.rings", 300); i++) {
      String rings =
          Stream.generate(() -> ring(random))
              .limit(1 + random.nextInt(3))
              .collect(Collectors.joining(","));
      String text = "{\"type\":\"Polygon\",\"coordinates\":[" + rings + "]}";

      assertThatCode(() -> FuzzTarget.fuzzerTestOneInput(text.getBytes(UTF_8)))
          .as(text)
          .doesNotThrowAnyException();
    }
  }

  private static String ring(Random random) {
    return Stream.generate(
            () ->
                "["
                    + LONS[random.nextInt(LONS.length)]
                    + ","
                    + LATS[random.nextInt(LATS.length)]
                    + "]")
        .limit(3 + random.nextInt(6))
        .collect(Collectors.joining(",", "[", "]"));
  }
}
