package io.scopecast.client;

import io.scopecast.core.report.Interest;
import io.scopecast.core.report.View;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import org.jspecify.annotations.Nullable;

/** A view, and the box within which its changes can alter some answer. */
record Dependency(View view, Box reach) {
  boolean isCoveredBy(Space space, @Nullable Interest interest, boolean urgently) {
    return interest == null || interest.covers(space, view, reach, urgently);
  }
}
