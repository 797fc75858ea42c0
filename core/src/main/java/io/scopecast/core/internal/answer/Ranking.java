package io.scopecast.core.internal.answer;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Features in the order of their distances from a position, and then of their ids. */
public final class Ranking {
  /**
   * A feature and its distance.
   *
   * @param signed inside a zone, minus the distance to its border
   */
  public record Ranked(Feature feature, double signed) {
    public static final Comparator<Ranked> ORDER =
        Comparator.comparingDouble(Ranked::distance).thenComparing(ranked -> ranked.feature().id());

    public double distance() {
      return Math.max(0, signed);
    }

    /** How far the position may move before a rival can come before this. */
    double leadOver(Ranked rival) {
      double byDistance =
          rival.signed > 0 ? Math.min(rival.signed, (rival.signed - signed) / 2) : 0;
      // Inside this zone, a rival can at best tie.
      return feature.id().compareTo(rival.feature.id()) < 0
          ? Math.max(byDistance, -signed)
          : byDistance;
    }
  }

  private final List<Ranked> all;

  public Ranking(List<Ranked> features) {
    this.all = features.stream().sorted(Ranked.ORDER).collect(toUnmodifiableList());
  }

  /** The features of an answer that are points, or that have borders. */
  public static Ranking of(Space space, ScopedAnswer answer, Position position) {
    List<Ranked> ranked = new ArrayList<>(answer.features().size());
    for (Feature feature : answer.features()) {
      ranked.add(new Ranked(feature, answer.signedDistance(space, ranked.size(), position)));
    }
    return new Ranking(ranked);
  }

  public List<Feature> features() {
    return all.stream().map(Ranked::feature).collect(toUnmodifiableList());
  }

  /** By id. */
  public Map<String, Double> distances() {
    return all.stream()
        .collect(Collectors.toUnmodifiableMap(ranked -> ranked.feature.id(), Ranked::distance));
  }

  /** The first {@code k} that are no farther than the limit. */
  public List<Ranked> closest(int k, double limit) {
    int count = 0;
    while (count < Math.min(k, all.size()) && all.get(count).distance() <= limit) {
      count++;
    }
    return all.subList(0, count);
  }

  /** How far the position may move before {@link #closest} gives other features among these. */
  public double safeRadius(int k, double limit) {
    List<Ranked> members = closest(k, limit);
    double radius = Double.POSITIVE_INFINITY;
    for (Ranked member : members) {
      radius = Math.min(radius, limit - member.signed);
    }
    for (Ranked rival : all.subList(members.size(), all.size())) {
      double lead =
          members.size() < k
              ? 0
              : members.stream().mapToDouble(member -> member.leadOver(rival)).min().orElseThrow();
      radius = Math.min(radius, Math.max(lead, rival.signed - limit));
    }
    return radius;
  }
}
