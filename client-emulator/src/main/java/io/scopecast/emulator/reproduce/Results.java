package io.scopecast.emulator.reproduce;

import io.scopecast.emulator.study.Settings;
import java.util.List;

/** The measures of one study under one seed. */
interface Results {
  /**
   * A measure under the plan's settings with these changes, as in {@link Settings#with(String)}.
   */
  double of(String measure, String changes);

  /** The ratio of a measure between two configurations that have {@code common} in common. */
  default double ratio(String measure, String common, String over, String under) {
    return of(measure, common + " " + over) / of(measure, common + " " + under);
  }

  /** The mean of that ratio at several points of a sweep. */
  default double meanRatio(String measure, List<String> points, String over, String under) {
    return points.stream().mapToDouble(point -> ratio(measure, point, over, under)).sum()
        / points.size();
  }
}
