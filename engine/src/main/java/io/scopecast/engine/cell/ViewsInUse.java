package io.scopecast.engine.cell;

import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.internal.time.EventLoop;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The views that clients have lately named, for which commits are judged. Any other view hears of
 * every edit of its layer. Any thread may use this.
 */
final class ViewsInUse {
  static final int MAX_VIEWS = 256;

  /** Outlasts the time between two checks of a client with a bound of ten minutes. */
  private static final long IDLE_NANOS = Duration.ofMinutes(15).toNanos();

  private final EventLoop clock;
  private final Map<View, Long> usedAt = new ConcurrentHashMap<>();

  ViewsInUse(EventLoop clock) {
    this.clock = clock;
  }

  void note(Interest interest) {
    for (Interest.Part part : interest.parts()) {
      View view = part.view();
      if (!view.isPlain() && usedAt.replace(view, clock.nanoTime()) == null) {
        admit(view);
      }
    }
  }

  Set<View> current() {
    long now = clock.nanoTime();
    usedAt.values().removeIf(at -> now - at > IDLE_NANOS);
    return Set.copyOf(usedAt.keySet());
  }

  int size() {
    return usedAt.size();
  }

  private synchronized void admit(View view) {
    if (usedAt.size() < MAX_VIEWS) {
      usedAt.put(view, clock.nanoTime());
    }
  }
}
