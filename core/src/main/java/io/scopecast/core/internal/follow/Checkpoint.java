package io.scopecast.core.internal.follow;

import java.util.stream.Stream;

/**
 * A follower's step through its source, which counts only if it holds the layer and the stored
 * checkpoint is still {@code from}. A request that was given up, and arrives late, therefore cannot
 * take the layer back.
 */
public record Checkpoint(String followerId, String from, String to) {
  private static final int MAX_CHARS = 256;

  public Checkpoint {
    if (followerId.isEmpty()
        || Stream.of(followerId, from, to)
            .anyMatch(text -> text.length() > MAX_CHARS || text.contains("\0"))) {
      throw new IllegalArgumentException(
          "a follower needs an id, and that and its checkpoints may have "
              + MAX_CHARS
              + " characters, none of them NUL");
    }
  }
}
