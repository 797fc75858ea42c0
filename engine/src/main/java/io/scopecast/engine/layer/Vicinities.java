package io.scopecast.engine.layer;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Surroundings;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Frame;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.SpaceGeometry;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * Answers a {@link Query.Vicinity}. Its scope is a block of a fixed grid: the largest around the
 * position whose features fit a budget. Unlike other scopes, blocks leave no gaps between them, so
 * a client that holds those along a route can answer at every position of it.
 */
record Vicinities(Space space, Neighbours neighbours, Query.Vicinity query) {
  /** Some 8 kB, in points of a border. */
  private static final int BUDGET = 512;

  /**
   * For the smallest block, which is sent whatever it holds. It stays under the limit on an answer.
   */
  private static final int MAX_POINTS = 160_000;

  // On the Earth a block is from 1/4 of a degree high down to 1/512: from 28 km to 217 m. One edit
  // outdates a whole block, so none is larger.
  private static final int LARGEST_BELOW_EXTENT = 10;
  private static final int SIZES = 8;

  /** A block is cut into this many parts each way to bound the distance to the k closest. */
  private static final int SAMPLES = 4;

  ScopedAnswer around(Position position) {
    int largest = Math.getExponent(space.extent().width()) - LARGEST_BELOW_EXTENT;
    int smallest = largest - SIZES + 1;
    for (int exponent = largest; ; exponent--) {
      Box block = blockAt(position, Math.scalb(1.0, exponent));
      // Below the radius, a smaller block would hold nearly as much.
      boolean isLast =
          exponent == smallest || Surroundings.radiusOf(space, block) <= query.radiusMeters() / 2;
      int budget = isLast ? MAX_POINTS : BUDGET + 2 * Neighbours.POINTS_PER_FEATURE * query.k();
      ScopedAnswer answer = within(block, budget, scopeOf(block, smallest, position));
      if (answer != null) {
        return answer;
      }
      if (isLast) {
        throw new IllegalArgumentException(
            "layer '%s' has too much around %s, %s to send; use a filter, or a smaller radius or margin"
                .formatted(query.layer(), position.x(), position.y()));
      }
    }
  }

  private @Nullable ScopedAnswer within(Box block, int budget, Scope scope) {
    double radius =
        Math.max(
            query.radiusMeters(),
            query.holding() == LayerKind.ZONES ? Surroundings.leastMarginOfZones(space, block) : 0);
    Surroundings wanted = new Surroundings(space, block, radius);
    Neighbours.Gathered found = neighbours.gather(wanted, budget);
    boolean takesAll = false;
    if (found != null && query.k() > 0) {
      takesAll = neighbours.distances(block.center(), query.k()).size() < query.k();
      wanted = new Surroundings(space, block, Math.max(radius, farthestOfClosest(block)));
      found = neighbours.gather(wanted, budget);
    }
    // With fewer than k in the layer, a new feature is among the closest wherever it is.
    return found == null
        ? null
        : new ScopedAnswer(
                found.features(), scope, takesAll ? space.extent() : wanted.bounds(), null)
            .withBorders(found.borders());
  }

  /** No position of the block is farther than this from any of its k closest. */
  private double farthestOfClosest(Box block) {
    double width = block.width() / SAMPLES;
    double height = block.height() / SAMPLES;
    double farthest = 0;
    for (int column = 0; column < SAMPLES; column++) {
      for (int row = 0; row < SAMPLES; row++) {
        double west = block.west() + column * width;
        double south = block.south() + row * height;
        Box part = new Box(west, south, west + width, south + height);
        for (double distance : neighbours.distances(part.center(), query.k())) {
          farthest = Math.max(farthest, distance + Surroundings.radiusOf(space, part));
        }
      }
    }
    return farthest + SpaceGeometry.EDGE_TOLERANCE;
  }

  /** Toward the poles a block spans more degrees of longitude, so that it stays about square. */
  private Box blockAt(Position position, double height) {
    Box extent = space.extent();
    double south =
        Math.floor(Math.min(position.y(), Math.nextDown(extent.north())) / height) * height;
    double north = Math.min(extent.north(), south + height);
    south = Math.max(extent.south(), south);
    Coordinate scale =
        space
            .geometry()
            .leastScale(Frame.FLAT, new Envelope(new Coordinate(0, (south + north) / 2)));
    double width = Math.scalb(height, Math.getExponent(scale.y / scale.x));
    double west = Math.floor(Math.min(position.x(), Math.nextDown(extent.east())) / width) * width;
    return new Box(
        Math.max(extent.west(), west), south, Math.min(extent.east(), west + width), north);
  }

  /**
   * A polygon holds its south and west edges, so a position on the map's north or east edge is in
   * no block.
   */
  private static Scope scopeOf(Box block, int gridExponent, Position position) {
    long[] ring =
        DoubleStream.of(
                block.west(),
                block.south(),
                block.east(),
                block.south(),
                block.east(),
                block.north(),
                block.west(),
                block.north())
            .mapToLong(coordinate -> (long) Math.scalb(coordinate, -gridExponent))
            .toArray();
    PolygonScope polygon = new PolygonScope(Frame.FLAT, gridExponent, List.of(ring));
    return polygon.contains(position) ? polygon : new Scope.Spot(position);
  }
}
