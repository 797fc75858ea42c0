package io.scopecast.client;

import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleFunction;
import java.util.function.Function;

/**
 * How long an answer will last for a moving client: the semantic circle of Zheng, Lee and Lee, "On
 * Semantic Caching and Query Scheduling for Mobile Nearest-Neighbor Search", section 4.1. It holds
 * as long as the data does not change.
 *
 * @param radiusMeters the answer is true within this distance of its position
 * @param validFor how long it will be true at the present velocity; empty if it never ends
 * @param next the answer after that
 */
public record Forecast(
    Answer answer, double radiusMeters, Optional<Duration> validFor, Optional<Answer> next) {
  /** Looks no farther ahead than a quarter of the way round the Earth. */
  private static final double MAX_DISTANCE = 1e7;

  /** A scope may be a piece or a circle, so several can lie between one answer and the next. */
  private static final int MAX_SCOPES = 16;

  /** How long the answer will be true whichever way the client turns, at up to that speed. */
  public Duration guaranteedFor(double maxMetersPerSecond) {
    if (!(maxMetersPerSecond > 0)) {
      throw new IllegalArgumentException("the speed must be positive, not " + maxMetersPerSecond);
    }
    return seconds(radiusMeters / maxMetersPerSecond);
  }

  /** Follows the velocity through scopes until the answer changes. */
  static CompletableFuture<Forecast> of(
      Space space,
      Answer answer,
      Velocity velocity,
      Function<Position, CompletableFuture<Answer>> askAt) {
    Forecast endless =
        new Forecast(answer, radius(space, answer), Optional.empty(), Optional.empty());
    DoubleFunction<Position> ahead =
        distance -> space.move(answer.position(), velocity.heading(), distance);
    return velocity.speed() == 0
        ? CompletableFuture.completedFuture(endless)
        : endless.follow(answer.scope(), 0, MAX_SCOPES, ahead, velocity.speed(), askAt);
  }

  private CompletableFuture<Forecast> follow(
      Scope scope,
      double from,
      int scopesLeft,
      DoubleFunction<Position> ahead,
      double speed,
      Function<Position, CompletableFuture<Answer>> askAt) {
    double exit = exit(scope, from, ahead);
    if (exit >= MAX_DISTANCE) {
      return CompletableFuture.completedFuture(this);
    }
    // Ever longer strides get across the margin between two scopes.
    double beyond = exit + Math.scalb(Math.max(exit * 1e-4, 1e-2), MAX_SCOPES - scopesLeft);
    return askAt
        .apply(ahead.apply(beyond))
        .thenCompose(
            there -> {
              boolean same =
                  new HashSet<>(there.features()).equals(new HashSet<>(answer.features()));
              return same && scopesLeft > 1
                  ? follow(there.scope(), beyond, scopesLeft - 1, ahead, speed, askAt)
                  : CompletableFuture.completedFuture(
                      new Forecast(
                          answer,
                          radiusMeters,
                          Optional.of(seconds(exit / speed)),
                          same ? Optional.empty() : Optional.of(there)));
            });
  }

  /** The distance at which the way ahead leaves a convex scope. */
  private static double exit(Scope scope, double from, DoubleFunction<Position> ahead) {
    double inside = from;
    double outside = from + 1;
    while (inside < MAX_DISTANCE && scope.contains(ahead.apply(outside))) {
      inside = outside;
      outside += outside - from;
    }
    for (int i = 0; i < 30 && inside < MAX_DISTANCE; i++) {
      double middle = (inside + outside) / 2;
      if (scope.contains(ahead.apply(middle))) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }

  private static double radius(Space space, Answer answer) {
    return answer.scope() instanceof Scope.Everywhere
        ? Double.POSITIVE_INFINITY
        : SafeCircles.radiusAround(space, answer.scope(), answer.position());
  }

  private static Duration seconds(double seconds) {
    return Duration.ofNanos((long) (seconds * 1e9));
  }
}
