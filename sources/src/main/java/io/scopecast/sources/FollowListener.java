package io.scopecast.sources;

import io.scopecast.core.admin.EditResult;
import java.time.Duration;

/** Hears what a follower does, on the follower's thread. */
public interface FollowListener {
  void onNote(String note);

  /**
   * All writes since the last call, added up. The first call of a run comes even if nothing had to
   * change.
   */
  void onWritten(EditResult result);

  /** The layer keeps what it has, and the follower tries again after the pause. */
  void onTrouble(String cause, Duration pause);
}
