package io.scopecast.core.layer;

import io.scopecast.core.index.BoxTree;
import io.scopecast.core.space.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/**
 * Finds the {@code k} closest sites by their embedded distance, and with them every site so nearly
 * as close that rounding could hide a tie.
 */
final class ClosestSites implements BoxTree.Search<Site> {
  private record Candidate(Site site, double squaredDistance) {}

  private final Predicate<Site> eligible;
  private final double tolerance;
  private final double[] smallest;
  private final List<Candidate> candidates = new ArrayList<>();
  private double squaredLimit = Double.POSITIVE_INFINITY;

  private ClosestSites(int k, Predicate<Site> eligible, double tolerance) {
    this.eligible = eligible;
    this.tolerance = tolerance;
    this.smallest = new double[k];
    Arrays.fill(smallest, Double.POSITIVE_INFINITY);
  }

  /** The sites, closest first; fewer than {@code k} if no more are eligible. */
  static List<Site> find(
      BoxTree<Site> sites, Vector from, int k, Predicate<Site> eligible, double tolerance) {
    ClosestSites search = new ClosestSites(k, eligible, tolerance);
    sites.search(from, search);
    search.candidates.removeIf(candidate -> candidate.squaredDistance() > search.squaredLimit);
    search.candidates.sort(Comparator.comparingDouble(Candidate::squaredDistance));
    return search.candidates.stream().map(Candidate::site).toList();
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
    candidates.add(new Candidate(site, squaredDistance));
    int place = smallest.length - 1;
    if (squaredDistance < smallest[place]) {
      for (; place > 0 && smallest[place - 1] > squaredDistance; place--) {
        smallest[place] = smallest[place - 1];
      }
      smallest[place] = squaredDistance;
      double last = smallest[smallest.length - 1];
      squaredLimit = last + tolerance * (2 * Math.sqrt(last) + tolerance);
    }
  }
}
