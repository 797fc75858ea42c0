package io.scopecast.benchmarks;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Position;
import java.io.IOException;
import java.util.List;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.Pipeline;

/** Redis, from the system's packages, on a free loopback port and without persistence. */
final class Redis implements Contender {
  private static final String KEY = "points";
  private static final double MAX_LATITUDE = 85.05;

  /**
   * The least radius that always finds a point, allowing for Redis's larger Earth and coarser
   * places.
   */
  private static final double RADIUS_METERS = Load.NEAR_METERS + 10;

  private final int port;

  Redis(Scratch scratch, List<Feature> points) throws IOException, InterruptedException {
    if (points.stream().anyMatch(point -> Math.abs(point.position().lat()) > MAX_LATITUDE - 0.1)) {
      throw new IllegalArgumentException("Redis cannot search beyond latitude " + MAX_LATITUDE);
    }
    port = Scratch.freePort();
    scratch.serve(
        List.of("redis-server", "--bind", "127.0.0.1", "--port", "" + port, "--save", ""),
        () -> {
          try (Jedis redis = open()) {
            return redis.ping();
          }
        });
    try (Jedis redis = open();
        Pipeline pipeline = redis.pipelined()) {
      points.forEach(
          point ->
              pipeline.geoadd(KEY, point.position().lon(), point.position().lat(), point.id()));
    }
  }

  @Override
  public Line connect() {
    Jedis redis = open();
    return new Line() {
      @Override
      public List<String> ask(List<Position> positions) {
        Pipeline pipeline = redis.pipelined();
        var replies =
            positions.stream()
                .map(position -> pipeline.geosearch(KEY, nearestTo(position)))
                .toList();
        pipeline.sync();
        return replies.stream()
            .map(reply -> reply.get().isEmpty() ? "" : reply.get().get(0).getMemberByString())
            .toList();
      }

      @Override
      public void close() {
        redis.close();
      }
    };
  }

  private static redis.clients.jedis.params.GeoSearchParam nearestTo(Position position) {
    return new redis.clients.jedis.params.GeoSearchParam()
        .fromLonLat(position.lon(), position.lat())
        .byRadius(RADIUS_METERS, redis.clients.jedis.args.GeoUnit.M)
        .asc()
        .count(1);
  }

  private Jedis open() {
    return new Jedis("127.0.0.1", port, 60_000);
  }
}
