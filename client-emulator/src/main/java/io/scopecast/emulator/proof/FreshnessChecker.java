package io.scopecast.emulator.proof;

import io.scopecast.core.Version;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** An answer is no older than it says, nor than the caller allowed, nor than an earlier answer. */
final class FreshnessChecker implements Checker {
  @Override
  public Stream<String> check(History history) {
    return history.calls.stream()
        .flatMap(call -> breach(history.truth, call).map(what -> what + ": " + call).stream());
  }

  private static Optional<String> breach(Truth truth, History.Call call) {
    Truth.State state = truth.stateOf(call.answer().version());
    if (state == null) {
      return Optional.of("a version that never was");
    }
    if (!truth.wasLatest(
        state, call.answeredAt() - inWorldTime(call.answer().age().toNanos()), call.answeredAt())) {
      return Optional.of("older than it says");
    }
    if (call.boundNanos().isPresent()
        && !truth.wasLatest(
            state,
            call.askedAt() - inWorldTime(call.boundNanos().getAsLong()),
            call.answeredAt())) {
      return Optional.of("older than the caller allowed");
    }
    return call.before() != null
            && wentBack(truth, call.before().version(), call.answer().version())
        ? Optional.of("back in revision")
        : Optional.empty();
  }

  /** Going back is right only if a restore has taken the earlier answer's state out of history. */
  private static boolean wentBack(Truth truth, Version before, Version after) {
    return after.revision() < before.revision()
        && Objects.equals(
            truth.stateOf(before), truth.stateOf(new Version(after.epoch(), before.revision())));
  }

  /** A client measures on its own clock, which may run slow by 200 in a million. */
  private static long inWorldTime(long clientNanos) {
    return clientNanos + clientNanos / 4_999 + 1;
  }
}
