package io.scopecast.engine.layer;

import static io.scopecast.core.Samples.at;

import io.scopecast.core.Samples;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded zones of every kind and size around a centre. */
record RandomZones(Position center, double spread, Random random) {
  /** An ordinary place, the antimeridian, and beside both poles. */
  static final List<Position> CENTERS =
      List.of(at(10, 50), at(180, -17), at(-179.999, 65), at(40, 89.97), at(-100, -89.999));

  Position position() {
    return Samples.near(Space.EARTH, center, spread, random);
  }

  List<Feature> several(int count) {
    return IntStream.range(0, count).mapToObj(i -> any("z" + i)).toList();
  }

  Feature any(String id) {
    Feature zone =
        switch (random.nextInt(3)) {
          case 0 -> Feature.of(id, position()).with("radius", Value.of(size()));
          case 1 -> Feature.of(id, line()).with("radius", Value.of(size() / 4));
          default -> Feature.of(id, polygon());
        };
    return zone.with("n", Value.of(random.nextInt(4)));
  }

  Line line() {
    return Line.of(
        Stream.iterate(position(), last -> Samples.near(Space.EARTH, last, spread / 2, random))
            .limit(2 + random.nextInt(4))
            .toList());
  }

  /**
   * A star, or where that would leave the map, a box on each side of the antimeridian or a cap
   * around the pole.
   */
  Area polygon() {
    Position middle = position();
    Box box = Space.EARTH.boxAround(middle, size());
    if (box.wraps() || box.width() == 360) {
      return new Area(
          Area.JTS.buildGeometry(
              box.unwrapped().stream().map(side -> Area.JTS.toGeometry(side.envelope())).toList()));
    }
    int corners = 4 + random.nextInt(20);
    List<Position> ring = new ArrayList<>();
    for (int i = 0; i < corners; i++) {
      double share = random.nextDouble(0.2, 0.5);
      double angle = 2 * Math.PI * i / corners;
      ring.add(
          new Position(
              box.center().x() + share * box.width() * Math.cos(angle),
              box.center().y() + share * box.height() * Math.sin(angle)));
    }
    return Area.of(List.of(List.of(ring)));
  }

  private double size() {
    return spread * random.nextDouble(0.02, 0.4);
  }
}
