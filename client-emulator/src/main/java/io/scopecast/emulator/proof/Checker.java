package io.scopecast.emulator.proof;

import java.util.stream.Stream;

/** Holds a history against one promise. */
interface Checker {
  /** Describes each breach. */
  Stream<String> check(History history);
}
