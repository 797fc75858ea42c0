package io.scopecast.emulator.proof;

import io.scopecast.client.Answer;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** An answer equals a brute-force search at its revision and position. */
final class SoundnessChecker implements Checker {
  @Override
  public Stream<String> check(History history) {
    return history.calls.stream()
        .filter(call -> !isRight(history.truth, call.query(), call.answer()))
        .map(call -> "a wrong answer: " + call);
  }

  private static boolean isRight(Truth truth, Query query, Answer answer) {
    Truth.State state = truth.stateOf(answer.version());
    return state != null
        && state.layers.containsKey(query.layer())
        && answer.scope().contains(answer.position())
        && agree(answer, truth.answer(state, query, answer.position()))
        && (!query.layer().equals(Writes.ZONES)
            || answer.features().stream().allMatch(zone -> hasItsDistance(state, answer, zone)));
  }

  private static boolean hasItsDistance(Truth.State state, Answer answer, Feature zone) {
    double right = Math.max(0, state.signedDistanceToZone(zone.id(), answer.position()));
    return Math.abs(answer.distanceMeters(zone) - right) <= 1e-3;
  }

  /** An answer may lack features only where it says that it does. */
  private static boolean agree(Answer answer, List<Feature> right) {
    Predicate<Feature> excused =
        feature ->
            !answer.features().contains(feature)
                && answer.missing().stream().anyMatch(box -> box.contains(feature.position()));
    return answer.features().equals(right.stream().filter(excused.negate()).toList());
  }
}
