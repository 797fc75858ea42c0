package io.scopecast.engine.layer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;

/**
 * Answers the parts of a range query, a page at a time. A page is all the features in a box, so it
 * needs no cursor, and pages from different revisions fit together as any cached segments do.
 */
final class RangePager {
  private static final int PAGE_BYTES = 1 << 20;

  /** What a feature takes on the wire beside its text, and each property beside its own. */
  private static final int FEATURE_BYTES = 32;

  private static final int PROPERTY_BYTES = 8;

  private static final int STEPS_PER_FEATURE = 8;

  private final Space space;
  private final Effort effort;
  private final BoxTree<Site> sites;
  private int room = PAGE_BYTES;

  RangePager(Space space, BoxTree<Site> sites, Effort effort) {
    this.effort = effort;
    this.space = space;
    this.sites = sites;
  }

  /** A page for each of the first parts: as many as fit, and at least one. */
  List<RangeFetch.Page> pages(List<RangeFetch.Part> parts) {
    List<RangeFetch.Page> pages = new ArrayList<>();
    for (RangeFetch.Part part : parts) {
      boolean fits = fits(part, part.box());
      if (!fits && !pages.isEmpty()) {
        break;
      }
      Box box = fits ? part.box() : pieceThatFits(part);
      List<Feature> features = new ArrayList<>();
      find(part, box, feature -> !features.add(feature));
      features.sort(Comparator.comparing(Feature::id));
      room -= features.stream().mapToInt(RangePager::bytes).sum();
      pages.add(new RangeFetch.Page(box, features));
    }
    return pages;
  }

  /** A strip along the south; or, if its first row alone is too much, the start of that row. */
  private Box pieceThatFits(RangeFetch.Part part) {
    Box box = part.box();
    DoubleFunction<Box> strip = north -> new Box(box.west(), box.south(), box.east(), north);
    DoubleFunction<Box> row = east -> new Box(box.west(), box.south(), east, box.south());
    return fits(part, strip.apply(box.south()))
        ? largest(part, strip, box.south(), box.north())
        : largest(part, row, box.west(), box.east());
  }

  private Box largest(RangeFetch.Part part, DoubleFunction<Box> upTo, double from, double to) {
    double fitting = from;
    double tooMuch = to;
    for (double middle = (from + to) / 2;
        middle > fitting && middle < tooMuch;
        middle = (fitting + tooMuch) / 2) {
      if (fits(part, upTo.apply(middle))) {
        fitting = middle;
      } else {
        tooMuch = middle;
      }
    }
    return upTo.apply(fitting);
  }

  private boolean fits(RangeFetch.Part part, Box box) {
    int[] left = {room};
    return !find(part, box, feature -> (left[0] -= bytes(feature)) < 0);
  }

  /** Visits the wanted features in a box until {@code stop} says so, and returns whether it did. */
  private boolean find(RangeFetch.Part part, Box box, Predicate<Feature> stop) {

    int steps =
        STEPS_PER_FEATURE
            + Effort.stepsOf(part.filter())
            + part.excluding().stream().mapToInt(Effort::stepsOf).sum();
    return Site.findIn(
        space,
        sites,
        box,
        feature -> {
          effort.spend(steps);
          return part.wants(feature) && stop.test(part.projection().apply(feature));
        });
  }

  private static int bytes(Feature feature) {
    return FEATURE_BYTES
        + PROPERTY_BYTES * feature.properties().size()
        + Features.textLength(feature);
  }
}
