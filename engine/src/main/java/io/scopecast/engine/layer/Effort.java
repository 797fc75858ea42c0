package io.scopecast.engine.layer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Filter;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * The work of one query, on one thread. Every loop over users' data reports its steps here, and can
 * thereby be stopped.
 */
public final class Effort {
  /** A step is about one test of one property, so this is some microseconds. */
  private static final int STEPS_BETWEEN_CHECKS = 256;

  /** A criterion that reads a list or an object has to parse it first. */
  private static final int STEPS_TO_PARSE = 32;

  private static final int HURRIED_SIFTING_STEPS = 512;

  /** Thrown out of a search that was told to stop. It leaves every index as sound as it was. */
  public static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Stopped() {
      super(null, null, false, false);
    }
  }

  private final BooleanSupplier mustStop;
  private final boolean isHurried;
  private int untilCheck = STEPS_BETWEEN_CHECKS;

  private Effort(BooleanSupplier mustStop, boolean isHurried) {
    this.mustStop = mustStop;
    this.isHurried = isHurried;
  }

  public static Effort unlimited() {
    return until(() -> false);
  }

  public static Effort until(BooleanSupplier mustStop) {
    return new Effort(mustStop, false);
  }

  /** For a thread that others wait for. It begins nothing that could not be stopped. */
  public static Effort hurried(BooleanSupplier mustStop) {
    return new Effort(mustStop, true);
  }

  void spend(int steps) {
    untilCheck -= steps;
    if (untilCheck < 0) {
      untilCheck = STEPS_BETWEEN_CHECKS;
      if (mustStop.getAsBoolean()) {
        throw new Stopped();
      }
    }
  }

  /** Announces work that reports no steps and may take long, such as cutting polygons. */
  void beginLongStep() {
    if (isHurried || mustStop.getAsBoolean()) {
      throw new Stopped();
    }
  }

  /** The filter as a test that reports its steps. */
  Predicate<Feature> testing(Filter filter) {
    int steps = stepsOf(filter);
    return feature -> {
      spend(steps);
      return filter.matches(feature);
    };
  }

  /**
   * As {@link #testing}, for a search that may have to test a whole layer. A hurried one gives up
   * after a few tests, since a burst of such queries would otherwise take all its time, one after
   * the other.
   */
  Predicate<Feature> sifting(Filter filter) {
    Predicate<Feature> passes = testing(filter);
    int[] testsLeft = {HURRIED_SIFTING_STEPS / stepsOf(filter)};
    return !isHurried
        ? passes
        : feature -> {
          if (testsLeft[0]-- == 0) {
            throw new Stopped();
          }
          return passes.test(feature);
        };
  }

  static int stepsOf(Filter filter) {
    return filter.equals(Filter.any())
        ? 1
        : filter
            .criteria()
            .mapToInt(
                test ->
                    test.symbol().equals("contains") || test.propertiesRead().size() > 1
                        ? STEPS_TO_PARSE
                        : 2)
            .sum();
  }
}
