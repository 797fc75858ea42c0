package io.scopecast.emulator;

import io.scopecast.client.Answer;
import io.scopecast.client.Freshness;
import io.scopecast.client.Scopecast;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Takes one client along its trip, asking every query at every fix. It holds no thread. */
@SuppressWarnings("FutureReturnValueIgnored") // Every step reports its own failure.
final class Driver {
  private static final int MIN_FIXES_OFFLINE = 5;
  private static final int MAX_FIXES_OFFLINE = 30;

  /** How the queries at one fix were answered: all from the cache, some by a server, or offline. */
  enum Fix {
    HIT,
    MISS,
    OFFLINE
  }

  /**
   * What all drivers of a fleet share.
   *
   * @param outageChance the chance, at each fix, that the client loses coverage for a while
   */
  record Course(
      List<Query> queries,
      boolean watches,
      Duration fixInterval,
      double outageChance,
      Referee referee,
      Scoreboard scoreboard,
      ScheduledExecutorService workers) {}

  private final Course course;
  private final Scopecast client;
  private final Iterator<Trips.Step> trip;
  private final Map<Integer, GeohashCache> geohashCaches = new TreeMap<>();
  private final CompletableFuture<@Nullable Void> arrived = new CompletableFuture<>();
  private volatile Trips.Step step;
  private volatile boolean stopping;
  private volatile Fix lastFix = Fix.MISS;
  private boolean missed;
  private final RandomGenerator random;
  private long nextFixAt;
  private int fixesOffline;

  Driver(Course course, Scopecast client, Iterator<Trips.Step> trip, RandomGenerator random) {
    this.random = random;
    this.course = course;
    this.client = client;
    this.trip = trip;
    this.step = trip.next();
    GeohashCache.LENGTHS.forEach(length -> geohashCaches.put(length, new GeohashCache(length)));
  }

  Position position() {
    return step.position();
  }

  Fix lastFix() {
    return lastFix;
  }

  /** Completes when the trip has ended and the client is closed. */
  CompletableFuture<@Nullable Void> start() {
    nextFixAt = System.nanoTime() + random.nextLong(course.fixInterval().toNanos() + 1);
    if (course.watches()) {
      course.queries().forEach(query -> client.watch(query, answer -> judgeWatched(query, answer)));
    }
    scheduleFix();
    return arrived.whenComplete((done, failure) -> client.close());
  }

  /** Ends the trip after the current fix. */
  void stop() {
    stopping = true;
  }

  private void scheduleFix() {
    course.workers().schedule(this::fix, nextFixAt - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  private void fix() {
    client.moveTo(step.position(), step.velocity());
    if (fixesOffline > 0 && --fixesOffline == 0) {
      client.goOnline();
    } else if (fixesOffline == 0 && random.nextDouble() < course.outageChance()) {
      fixesOffline = random.nextInt(MIN_FIXES_OFFLINE, MAX_FIXES_OFFLINE);
      course.scoreboard().onOutage();
      client.goOffline();
    }
    CompletableFuture<?> asked = CompletableFuture.completedFuture(null);
    for (Query query : course.queries()) {
      asked = asked.thenCompose(previous -> ask(query));
    }
    asked.whenComplete(
        (done, failure) -> {
          if (failure != null) {
            course.scoreboard().onFailure(failure);
          }
          moveOn();
        });
  }

  private CompletableFuture<?> ask(Query query) {
    if (fixesOffline > 0) {
      return client
          .askAsync(query, Freshness.OFFLINE)
          .thenApply(given -> Optional.of(given).filter(Answer::isComplete))
          .exceptionally(noAnswerHere -> Optional.empty())
          .thenAcceptAsync(
              cached ->
                  cached.ifPresentOrElse(
                      given -> judge(query, given), course.scoreboard()::onOfflineMiss),
              course.workers());
    }
    CompletableFuture<Answer> answer = client.askAsync(query);
    return answer.isDone()
        ? answer.thenAccept(given -> judge(query, given))
        : answer.thenAcceptAsync(given -> judge(query, given), course.workers());
  }

  /** A watch's answers are not queries of the trip, so only a wrong one is counted. */
  private void judgeWatched(Query query, Answer answer) {
    Optional<List<Feature>> truth =
        course.referee().answer(query, answer.position(), answer.revision());
    if (truth.isPresent() && !truth.get().equals(answer.features())) {
      course.scoreboard().judge(query, answer, truth);
    }
  }

  private void judge(Query query, Answer answer) {
    missed |= !answer.fromCache();
    Position position = step.position();
    Optional<List<Feature>> truth = course.referee().answer(query, position, answer.revision());
    course.scoreboard().judge(query, answer, truth);
    geohashCaches.forEach(
        (length, cache) ->
            course
                .scoreboard()
                .onGeohash(length, cache.ask(query, position, truth.orElse(answer.features()))));
  }

  private void moveOn() {
    Fix online = missed ? Fix.MISS : Fix.HIT;
    lastFix = fixesOffline > 0 ? Fix.OFFLINE : online;
    missed = false;
    if (stopping || !trip.hasNext()) {
      arrived.complete(null);
      return;
    }
    step = trip.next();
    nextFixAt = Math.max(nextFixAt + course.fixInterval().toNanos(), System.nanoTime());
    scheduleFix();
  }
}
