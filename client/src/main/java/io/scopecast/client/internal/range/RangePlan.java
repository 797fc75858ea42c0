package io.scopecast.client.internal.range;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.client.internal.cache.Segment;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.space.Box;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Trims a range query against segments, as in Ren and Dunham (2000), section 4.2. What a segment
 * can answer is the probe; what none can is the remainder; and what one could if it had some more
 * properties is an amendment.
 */
final class RangePlan {
  /** Past this many pieces, a segment that would cut the remainder further is passed over. */
  private static final int MAX_PIECES = 24;

  private static final int MAX_AMENDMENTS = 8;
  private static final int MAX_EXCLUSIONS = 2;

  /** Beyond this many keys, fetching the features anew is no dearer than naming them. */
  private static final int MAX_KEYS = 2_000;

  /** Part of the remainder: a box, less the features that match a filter already probed there. */
  private record Piece(Box box, List<Filter> excluding) {}

  private final Query.Within query;
  private final Projection needed;
  private final Map<String, Feature> probe = new HashMap<>();
  private final Set<Segment> used = new LinkedHashSet<>();
  private final List<Segment> toAmend = new ArrayList<>();
  private List<Piece> remainder;

  RangePlan(Query.Within query, List<Box> boxes) {
    this.query = query;
    // With the filter's properties, the result can later answer a narrower filter.
    this.needed = Projections.union(query.projection(), Projections.readBy(query.filter()));
    this.remainder =
        boxes.stream().map(box -> new Piece(box, List.<Filter>of())).collect(toUnmodifiableList());
  }

  /** What the result will hold in a box. */
  Segment.Description description(Box box) {
    return new Segment.Description(query.layer(), box, query.filter(), List.of(), needed);
  }

  boolean isComplete() {
    return remainder.isEmpty() && toAmend.isEmpty();
  }

  Collection<Feature> probe() {
    return probe.values();
  }

  Set<Segment> used() {
    return used;
  }

  List<Box> missing() {
    return Stream.concat(toAmend.stream().map(Segment::box), remainder.stream().map(Piece::box))
        .collect(toUnmodifiableList());
  }

  /** The segments whose amendments are the first of {@link #parts}. */
  List<Segment> toAmend() {
    return toAmend;
  }

  List<RangeFetch.Part> parts() {
    Stream<RangeFetch.Part> amendments =
        toAmend.stream()
            .map(
                segment ->
                    new RangeFetch.Part(
                        segment.box(),
                        Filter.any(),
                        List.of(),
                        segment.features().stream()
                            .map(Feature::id)
                            .collect(Collectors.toCollection(TreeSet::new)),
                        Projections.missing(needed, segment.description.projection())));
    Stream<RangeFetch.Part> rest =
        remainder.stream()
            .map(
                piece ->
                    new RangeFetch.Part(
                        piece.box(), query.filter(), piece.excluding(), Set.of(), needed));
    return Stream.concat(amendments, rest)
        .limit(RangeFetch.MAX_PARTS)
        .collect(toUnmodifiableList());
  }

  /** Whether the segment has, within its box, every feature and property that the query wants. */
  boolean isSufficient(Segment segment) {
    return isWideEnough(segment)
        && hasProperties(segment)
        && segment.description.excluding().isEmpty();
  }

  /** Takes what the segment can give; if {@code optional}, only if that leaves few pieces. */
  void trim(Segment segment, boolean optional) {
    List<Piece> rest = new ArrayList<>();
    List<Box> taken = new ArrayList<>();
    for (Piece piece : remainder) {
      if (piece.box().intersects(segment.box()) && canUse(segment, piece)) {
        Box common = Boxes.intersection(piece.box(), segment.box());
        taken.add(common);
        Boxes.minus(piece.box(), common)
            .forEach(box -> rest.add(new Piece(box, piece.excluding())));
        if (!isWideEnough(segment)) {
          rest.add(
              new Piece(
                  common,
                  Stream.concat(piece.excluding().stream(), Stream.of(segment.description.filter()))
                      .collect(toUnmodifiableList())));
        }
      } else {
        rest.add(piece);
      }
    }
    boolean tooFragmented =
        rest.size() > Math.max(MAX_PIECES, remainder.size()) || toAmend.size() >= MAX_AMENDMENTS;
    if (!taken.isEmpty() && !(optional && tooFragmented)) {
      remainder = rest;
      used.add(segment);
      taken.forEach(box -> take(segment.in(box)));
    }
  }

  private boolean canUse(Segment segment, Piece piece) {
    if (!piece.excluding().containsAll(segment.description.excluding())) {
      return false;
    }
    if (isWideEnough(segment)) {
      return hasProperties(segment) || segment.features().size() <= MAX_KEYS;
    }
    // A narrower segment saves only the sending of its own features, so it must have some.
    return hasProperties(segment)
        && piece.excluding().size() < MAX_EXCLUSIONS
        && !piece.excluding().contains(segment.description.filter())
        && segment.features().stream()
            .anyMatch(f -> piece.box().contains(f.position()) && query.filter().matches(f));
  }

  private void take(Segment part) {
    if (hasProperties(part)) {
      part.features().stream()
          .filter(query.filter()::matches)
          .forEach(feature -> probe.put(feature.id(), needed.apply(feature)));
    } else if (!part.features().isEmpty()) {
      toAmend.add(part);
    }
  }

  private boolean isWideEnough(Segment segment) {
    return query.filter().implies(segment.description.filter());
  }

  private boolean hasProperties(Segment segment) {
    return Projections.includes(segment.description.projection(), needed);
  }
}
