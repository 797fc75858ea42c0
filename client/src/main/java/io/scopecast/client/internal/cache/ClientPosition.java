package io.scopecast.client.internal.cache;

import io.scopecast.core.space.Position;
import org.jspecify.annotations.Nullable;

/** A position, and the means to tell its cell when a cell value calls for that. */
public record ClientPosition(Position position, KnownCells cells) {
  KnownCells.@Nullable Known cell() {
    return cells.at(position);
  }
}
