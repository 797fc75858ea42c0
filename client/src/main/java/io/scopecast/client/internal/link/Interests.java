package io.scopecast.client.internal.link;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.client.internal.Dependency;
import io.scopecast.client.internal.Motion;
import io.scopecast.client.internal.Savings;
import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.cache.CacheEntry;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Velocity;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out the interest that a client names: a few tiles for each view, which cover all that its
 * cache, its calls and its watches depend on. It changes the interest seldom, since each change
 * costs bytes, and a subscriber a new subscription.
 */
public final class Interests {
  /** Half of an interest's parts are for watches, and half for the cache. */
  private static final int MAX_VIEWS = Interest.MAX_PARTS / 2;

  private static final int MAX_TILES = 16;
  private static final int TILES_PER_BOX = 4;

  // A moving subscriber's interest takes in where it may be within this time, up to this distance.
  private static final double SECONDS_AHEAD = 240;
  private static final double MAX_METERS_AHEAD = 30_000;

  // The budget for changes grows with the cache, since blurring them would outdate more answers.
  private static final int BYTES_PER_PART = 24;
  private static final int BYTES_PER_ENTRY = 4;

  /**
   * What a blurred report may cost a subscriber: one needless exchange. A check has its answer
   * anyway.
   */
  private static final int SUBSCRIBERS_BYTES = 256;

  /** What a client depends on. */
  public interface Dependents {
    /** The entries in the cache and in the hands of calls, the least recently used first. */
    Stream<CacheEntry> entries();

    /** Where a change would alter what a watch has been told. */
    Stream<Dependency> watched();
  }

  private final Setup setup;
  private final Space space;
  private final Motion motion;
  private final Savings savings;
  private final Dependents dependents;

  private @Nullable Interest interest;
  private boolean outgrown;
  private int entries;
  private long removalsBefore;

  public Interests(Setup setup, Motion motion, Savings savings, Dependents dependents) {
    this.setup = setup;
    this.space = setup.space();
    this.motion = motion;
    this.savings = savings;
    this.dependents = dependents;
    this.interest = setup.broadcast() ? null : Interest.NOTHING;
  }

  public void require(CacheEntry entry) {
    outgrown = outgrown || !entry.localPart().isCoveredBy(space, interest);
  }

  public void requireUrgently(Dependency dependency) {
    outgrown = outgrown || !dependency.isCoveredBy(space, interest, true);
  }

  /** Has the interest worked out anew when it is next wanted, which may narrow it. */
  public void reconsider() {
    outgrown = !setup.broadcast();
  }

  /** The interest of a subscriber, which is wide enough to last a while. Null means all changes. */
  public @Nullable Interest ofSubscriber() {
    if (outgrown) {
      rebuild(true);
    }
    return interest;
  }

  /** The interest of a client that checks, whose cache has so far lost this many entries. */
  public @Nullable Interest ofChecker(long removals) {
    if (outgrown || (interest != null && 2 * (removals - removalsBefore) > entries)) {
      removalsBefore = removals;
      rebuild(false);
    } else if (interest != null && interest.maxBytes() != budget(interest.parts(), false)) {
      interest = new Interest(interest.parts(), budget(interest.parts(), false));
    }
    return interest;
  }

  private void rebuild(boolean lasting) {
    outgrown = false;
    List<Dependency> cached =
        dependents
            .entries()
            .map(entry -> entry.localPart().dependency())
            .collect(toUnmodifiableList());
    entries = cached.size();
    List<Interest.Part> urgent =
        parts(dependents.watched().collect(toUnmodifiableList()), lasting, true);
    List<Interest.Part> others = parts(cached, lasting, false);
    if (urgent.size() > MAX_VIEWS) {
      interest = null;
      return;
    }
    List<Interest.Part> parts =
        Stream.concat(urgent.stream(), others.stream().skip(Math.max(0, others.size() - MAX_VIEWS)))
            .collect(toUnmodifiableList());
    Interest next = new Interest(parts, budget(parts, lasting));
    // Entries remember the instance that covers them.
    interest = next.equals(interest) ? interest : next;
  }

  /**
   * A part for each view, or for each layer if the views are too many. The last used comes last.
   */
  private List<Interest.Part> parts(
      List<Dependency> dependencies, boolean lasting, boolean urgent) {
    boolean few = dependencies.stream().map(Dependency::view).distinct().count() <= MAX_VIEWS;
    Map<View, View> bounded = new HashMap<>();
    Map<View, List<Box>> boxes = new LinkedHashMap<>(16, 0.75f, true);
    for (Dependency dependency : dependencies) {
      View view = dependency.view();
      List<Box> ofView =
          boxes.computeIfAbsent(
              few ? bounded.computeIfAbsent(view, View::bounded) : View.plain(view.layerId()),
              v -> new ArrayList<>());
      ofView.addAll((lasting ? widened(dependency.reach()) : dependency.reach()).unwrapped());
    }
    List<Interest.Part> parts = new ArrayList<>();
    boxes.forEach(
        (view, ofView) -> {
          int tiles = lasting ? MAX_TILES : Math.min(MAX_TILES, TILES_PER_BOX * ofView.size());
          parts.add(new Interest.Part(view, Cover.of(space, ofView, tiles), urgent));
        });
    return parts;
  }

  /** A reach around the client, with those that it may need next. */
  private Box widened(Box reach) {
    Position here = motion.position();
    Velocity velocity = motion.velocity();
    if (velocity.speed() == 0 || !reach.contains(here)) {
      return reach;
    }
    double size =
        Math.min(
            MAX_METERS_AHEAD,
            space.distance(reach.center(), new Position(reach.east(), reach.north())));
    double ahead = Math.min(MAX_METERS_AHEAD, Math.max(size, SECONDS_AHEAD * velocity.speed()));
    Position middle = space.move(here, velocity.heading(), ahead / 3);
    return space.geometry().union(reach, space.boxAround(middle, size + 2 * ahead / 3));
  }

  /** Watches get the server's whole budget, since a blurred change costs them a query at once. */
  private int budget(List<Interest.Part> parts, boolean lasting) {
    int least = BYTES_PER_PART * parts.size();
    int ample =
        least
            + (lasting ? SUBSCRIBERS_BYTES : 0)
            + BYTES_PER_ENTRY * Integer.highestOneBit(2 * entries);
    if (parts.isEmpty() || parts.get(0).urgent()) {
      return 0;
    }
    return savings.covers(Math.min(ample, 1_000)) ? ample : least;
  }
}
