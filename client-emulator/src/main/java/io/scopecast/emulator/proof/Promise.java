package io.scopecast.emulator.proof;

import java.util.Optional;

/** What every history is checked for. */
public enum Promise {
  SOUND(new SoundnessChecker()),
  FRESH(new FreshnessChecker()),
  NOTHING_MISSED(new CoverageChecker()),
  DURABLE(new DurabilityChecker()),
  FENCES(new FenceChecker()),
  /** Once the faults end, every client answers again. Without it, silence would pass the others. */
  RECOVERS(history -> history.stuck.stream()),
  /** A watch has an edit within a few report intervals, however long its bound. */
  PROMPT(history -> history.behind.stream()),
  /** A client that has stopped asking, and has no watch, sends and receives nothing. */
  SILENT(history -> history.noisy.stream());

  @SuppressWarnings("ImmutableEnumChecker") // None of them has state.
  private final Checker checker;

  Promise(Checker checker) {
    this.checker = checker;
  }

  Optional<String> firstBreach(History history) {
    return checker.check(history).findFirst();
  }
}
