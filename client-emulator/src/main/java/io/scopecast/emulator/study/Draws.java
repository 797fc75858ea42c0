package io.scopecast.emulator.study;

import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Velocity;
import java.util.random.RandomGenerator;

/** Random numbers that come out the same on every JDK. */
final class Draws {
  private Draws() {}

  static double exponential(RandomGenerator random, double mean) {
    return -mean * StrictMath.log(1 - random.nextDouble());
  }

  static double between(RandomGenerator random, double low, double high) {
    return low + (high - low) * random.nextDouble();
  }

  static Position in(RandomGenerator random, double width, double height) {
    return new Position(width * random.nextDouble(), height * random.nextDouble());
  }

  /** Where a straight move ends in an area whose opposite edges are joined. */
  static Position wrapped(Position from, Velocity velocity, double seconds, Box area) {
    double x = from.x() + velocity.east() * seconds;
    double y = from.y() + velocity.north() * seconds;
    return new Position(
        x - area.width() * Math.floor(x / area.width()),
        y - area.height() * Math.floor(y / area.height()));
  }
}
