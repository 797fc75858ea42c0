package io.scopecast.core.layer;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.ScopedAnswer;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Voronoi cells that a point layer has worked out. Each is kept on its site, where all
 * revisions share it. An edit only notes its places, and a cell is held against the places noted
 * since it was last used.
 */
final class CellMemory {
  /** Some 200 MB, if features are small. Past it the oldest are forgotten. */
  private static final int MAX_CELLS = 250_000;

  /** Holding a cell against more places than this takes longer than working it out again. */
  private static final int MAX_PLACES = 1_024;

  /** A cell, and the stamp of the last edit that is known to have spared it. */
  static final class Remembered {
    private final ScopedAnswer answer;
    private volatile long checkedAt;

    private Remembered(ScopedAnswer answer, long checkedAt) {
      this.answer = answer;
      this.checkedAt = checkedAt;
    }
  }

  /**
   * A place at which a site came or went. Stamps rise and never repeat, so one that is not on a
   * revision's trail, such as that of a later revision, is never taken for one that is.
   *
   * @param length the number of steps from here back to the trail's start, whose place counts for
   *     nothing
   */
  private record Step(long stamp, Position place, int length, @Nullable Step previous) {}

  private final Space space;
  private final AtomicLong stamps;
  private final Set<Site> holders;
  private final Step latest;

  CellMemory(Space space) {
    this(space, new AtomicLong(), new LinkedHashSet<>(), start(0));
  }

  private CellMemory(Space space, AtomicLong stamps, Set<Site> holders, Step latest) {
    this.space = space;
    this.stamps = stamps;
    this.holders = holders;
    this.latest = latest;
  }

  /** The site's cell at this revision, or null if it has to be worked out. */
  @Nullable ScopedAnswer find(Site site) {
    Remembered cell = site.remembered;
    if (cell == null) {
      return null;
    }
    long checkedAt = cell.checkedAt;
    if (checkedAt != latest.stamp()) {
      Step step = latest;
      while (step != null && step.stamp() > checkedAt && !mayAlter(step.place(), cell.answer)) {
        step = step.previous();
      }
      if (step == null || step.stamp() != checkedAt) {
        return null;
      }
      cell.checkedAt = latest.stamp();
    }
    return cell.answer;
  }

  void remember(Site site, ScopedAnswer cell) {
    synchronized (holders) {
      holders.add(site);
      site.remembered = new Remembered(cell, latest.stamp());
      if (holders.size() > MAX_CELLS) {
        forget(holders.iterator().next());
      }
    }
  }

  void forget(Site site) {
    synchronized (holders) {
      holders.remove(site);
      site.remembered = null;
    }
  }

  CellMemory after(List<Feature> removed, List<Feature> added) {
    if (removed.size() + added.size() > MAX_PLACES) {
      return new CellMemory(space, stamps, holders, start(stamps.incrementAndGet()));
    }
    Step step = latest.length() > 2 * MAX_PLACES ? shortened(latest) : latest;
    for (Position place :
        Stream.concat(removed.stream(), added.stream())
            .map(Feature::position)
            .distinct()
            .toList()) {
      step = new Step(stamps.incrementAndGet(), place, step.length() + 1, step);
    }
    return new CellMemory(space, stamps, holders, step);
  }

  private boolean mayAlter(Position place, ScopedAnswer cell) {
    return cell.reach().contains(place) && cell.mayBeAlteredBy(space, Box.at(place));
  }

  private static Step shortened(Step last) {
    List<Step> kept =
        Stream.iterate(last, step -> requireNonNull(step.previous())).limit(MAX_PLACES).toList();
    Step step = start(kept.get(MAX_PLACES - 1).stamp());
    for (int i = MAX_PLACES - 2; i >= 0; i--) {
      step = new Step(kept.get(i).stamp(), kept.get(i).place(), step.length() + 1, step);
    }
    return step;
  }

  private static Step start(long stamp) {
    return new Step(stamp, new Position(0, 0), 0, null);
  }
}
