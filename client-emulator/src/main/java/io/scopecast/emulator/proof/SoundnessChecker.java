package io.scopecast.emulator.proof;

import io.scopecast.client.Answer;
import io.scopecast.core.query.Query;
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
        && answer.features().equals(truth.answer(state, query, answer.position()));
  }
}
