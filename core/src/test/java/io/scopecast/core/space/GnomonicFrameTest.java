package io.scopecast.core.space;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

class GnomonicFrameTest {
  @Test
  void theBoundsOfAnEnvelopeHoldItsOutlineAndPositionsSurviveTheRoundTrip() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      double lat = (90 - Math.pow(90, random.nextDouble(-2, 1))) * (random.nextBoolean() ? 1 : -1);
      Frame frame =
          Frame.gnomonic(
              Position.ofLonLat(random.nextBoolean() ? 179.99 : random.nextDouble(-180, 180), lat));
      double size = Math.pow(10, random.nextDouble(-10, -1));
      double[] ends = random.doubles(4, -size, size).toArray();
      Envelope envelope = new Envelope(ends[0], ends[1], ends[2], ends[3]);
      Box bounds = frame.bounds(envelope);
      for (double u :
          new double[] {
            ends[0], ends[1], Math.max(envelope.getMinX(), Math.min(0, envelope.getMaxX()))
          }) {
        for (double v : new double[] {ends[2], ends[3]}) {
          Position position = frame.unproject(u, v);
          assertThat(bounds.contains(position)).as("%s in %s", position, bounds).isTrue();
          assertThat(frame.project(position).distance(new Coordinate(u, v))).isLessThan(3e-15);
        }
      }
    }
  }
}
