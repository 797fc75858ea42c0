package io.scopecast.emulator.proof;

import java.util.stream.Stream;

/** A data server starts with exactly what was committed: no write lost, and none in part. */
final class DurabilityChecker implements Checker {
  @Override
  public Stream<String> check(History history) {
    return history.reopenings.stream()
        .filter(
            found ->
                found.revision() != found.expected().revision
                    || !found.layers().equals(found.expected().layers))
        .map(
            found ->
                "the server came back at revision %d with %s, and not at %d with %s"
                    .formatted(
                        found.revision(),
                        found.layers(),
                        found.expected().revision,
                        found.expected().layers));
  }
}
