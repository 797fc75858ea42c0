package io.scopecast.benchmarks;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Features;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;

/** Made-up edits of a layer of points, at a chosen distance from some clients. */
final class Edits {
  static final double FAR_METERS = 500_000;
  private static final int NEAR_POINTS = 50;
  private static final double NUDGE_METERS = 50;

  private Edits() {}

  /**
   * Keeps moving a point of their own, which is as far east of the clients as {@link #FAR_METERS}.
   */
  static Supplier<Edit> farFrom(Position clients) {
    Random random = new Random(1);
    Position far = Space.EARTH.move(clients, Math.PI / 2, FAR_METERS);
    return () -> Edit.put(VirtualServer.LAYER, Feature.of("restless", nudged(far, random)));
  }

  /** Changes a property of one of the points closest to the clients, and half the time moves it. */
  static Supplier<Edit> near(Position clients, List<Feature> points) {
    Random random = new Random(1);
    List<Feature> closest =
        points.stream()
            .sorted(Features.closestTo(Space.EARTH, clients))
            .limit(NEAR_POINTS)
            .toList();
    return () -> {
      Feature point =
          closest.get(random.nextInt(closest.size())).with("n", Value.of(random.nextInt(1_000)));
      return Edit.put(
          VirtualServer.LAYER,
          random.nextBoolean() ? point : point.withShape(nudged(point.position(), random)));
    };
  }

  private static Position nudged(Position position, Random random) {
    return Space.EARTH.move(
        position, random.nextDouble(2 * Math.PI), random.nextDouble(NUDGE_METERS));
  }
}
