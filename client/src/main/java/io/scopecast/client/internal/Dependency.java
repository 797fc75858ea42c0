package io.scopecast.client.internal;

import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import org.jspecify.annotations.Nullable;

/** A view, and the box within which its changes can alter some answer. */
public record Dependency(View view, Box reach) {
  public boolean isCoveredBy(Space space, @Nullable Interest interest, boolean urgently) {
    return interest == null || interest.covers(space, view, reach, urgently);
  }
}
