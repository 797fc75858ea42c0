package io.scopecast.engine.layer;

import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.space.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Finds the {@code k} closest sites by their embedded distance, and with them every site so nearly
 * as close that rounding could hide a tie.
 */
final class ClosestSites implements BoxTree.Search<Site> {
  private final int k;
  private final Predicate<Site> eligible;
  private final double tolerance;

  /** Closest first. */
  private final List<Site> found;

  private double[] squaredDistances;
  private double squaredLimit;

  /** A search no farther than {@code limit}. */
  ClosestSites(int k, Predicate<Site> eligible, double tolerance, double limit) {
    this.k = k;
    this.eligible = eligible;
    this.tolerance = tolerance;
    this.found = new ArrayList<>(k + 1);
    this.squaredDistances = new double[k + 1];
    this.squaredLimit = limit * limit;
  }

  /** The sites, closest first; fewer than {@code k} if no more are eligible. */
  List<Site> among(BoxTree<Site> sites, Vector from) {
    sites.search(from, this);
    return found;
  }

  /** Whether rounding could have put some of the sites that were found in the wrong order. */
  boolean hasNearTies() {
    for (int i = 1; i < found.size(); i++) {
      if (squaredDistances[i] <= asCloseAs(squaredDistances[i - 1])) {
        return true;
      }
    }
    return false;
  }

  private double asCloseAs(double squaredDistance) {
    return squaredDistance + tolerance * (2 * Math.sqrt(squaredDistance) + tolerance);
  }

  @Override
  public double squaredLimit() {
    return squaredLimit;
  }

  @Override
  public void visit(Site site, double squaredDistance) {
    if (!eligible.test(site)) {
      return;
    }
    int place = found.size();
    if (place == squaredDistances.length) {
      squaredDistances = Arrays.copyOf(squaredDistances, 2 * place);
    }
    for (; place > 0 && squaredDistances[place - 1] > squaredDistance; place--) {
      squaredDistances[place] = squaredDistances[place - 1];
    }
    squaredDistances[place] = squaredDistance;
    found.add(place, site);
    if (place < k && found.size() >= k) {
      squaredLimit = asCloseAs(squaredDistances[k - 1]);
      while (squaredDistances[found.size() - 1] > squaredLimit) {
        found.remove(found.size() - 1);
      }
    }
  }
}
