package io.scopecast.formats;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.layer.LayerIndex;
import io.scopecast.testkit.BruteForce;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LinearRing;

class ScopeOutlineTest {
  private static final Query NEAREST = Query.nearest("l");

  private final Random random = new Random(6);

  @ParameterizedTest
  @CsvSource({
    "-122,37,5000",
    "180,10,500000",
    "30,85,800000",
    "0,90,100000",
    "77,-90,2000",
    "0,0,19000000"
  })
  void isAValidOutlineInWhichTheAnswerIsTrue(double lon, double lat, double radius) {
    Supplier<Position> around = () -> near(Space.EARTH, at(lon, lat), radius, random);
    List<Feature> sites = sites(20, around);
    LayerIndex index = LayerIndex.of(S2Grid.DEFAULT, LayerKind.POINTS, sites);
    assertSoundOutline(index, at(lon == 180 ? 179.99 : lon, lat * 0.999_999));
    for (int i = 0; i < 25; i++) {
      assertSoundOutline(index, around.get());
    }
  }

  @Test
  void aPositionAMillimetreFromTheBorderStaysInside() {
    assertSoundOutline(
        LayerIndex.of(S2Grid.DEFAULT, LayerKind.POINTS, sites(10, 50, 12, 50)), at(11 - 1e-8, 50));
  }

  @Test
  void aScopeTooThinToDrawWholeIsDrawnAroundThePosition() {
    assertSoundOutline(
        LayerIndex.of(S2Grid.DEFAULT, LayerKind.POINTS, sites(10, 50, 10, 50.00001, 10, 50.00002)),
        at(10, 50.00001));
  }

  private void assertSoundOutline(LayerIndex index, Position position) {
    ScopedAnswer answer = index.answer(NEAREST, position);
    Geometry outline = ScopeOutline.of(answer.scope(), position);
    assertThat(outline.isValid() && outline.getDimension() == 2).as("%s", outline).isTrue();
    assertThat(outline.intersects(Area.JTS.createPoint(new Coordinate(position.x(), position.y()))))
        .isTrue();
    assertThat(Space.EARTH.extent().envelope().covers(outline.getEnvelopeInternal())).isTrue();
    List<Feature> sites = index.features();
    for (LinearRing ring : new Area(outline).rings()) {
      for (int i = 1; i < ring.getNumPoints(); i++) {
        Coordinate on =
            new LineSegment(ring.getCoordinateN(i - 1), ring.getCoordinateN(i))
                .pointAlong(random.nextDouble());
        assertThat(BruteForce.answer(Space.EARTH, sites, NEAREST, new Position(on.x, on.y)))
            .isEqualTo(answer.features());
      }
    }
  }
}
