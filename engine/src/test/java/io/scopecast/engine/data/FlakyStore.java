package io.scopecast.engine.data;

import io.scopecast.core.Version;
import io.scopecast.core.internal.follow.Checkpoint;
import java.util.Set;

/** A store that fails on demand. */
public final class FlakyStore implements Store {
  public MemoryStore disk;
  public boolean down;
  public boolean losesNextConfirmation;
  public Error nextError;

  public FlakyStore(MemoryStore disk) {
    this.disk = disk;
  }

  @Override
  public long nowMillis() {
    return reach().nowMillis();
  }

  @Override
  public Contents open() {
    return reach().open();
  }

  @Override
  public Turn awaitTurn(Version held, boolean lengthy) {
    Turn turn = reach().awaitTurn(held, lengthy);
    return new Turn() {
      @Override
      public void commit(Version base, Commit commit, long floor) {
        turn.commit(base, commit, floor);
        if (losesNextConfirmation) {
          losesNextConfirmation = false;
          throw new IllegalStateException("the connection broke");
        }
      }

      @Override
      public void admit(String layer, Checkpoint checkpoint) {
        turn.admit(layer, checkpoint);
      }

      @Override
      public String changedSince(long revision, int layerId, Set<String> ids) {
        return turn.changedSince(revision, layerId, ids);
      }

      @Override
      public void close() {
        turn.close();
      }
    };
  }

  @Override
  public Version head(Version held) {
    return reach().head(held);
  }

  @Override
  public Missed since(Version held) {
    return reach().since(held);
  }

  private Store reach() {
    if (nextError != null) {
      Error error = nextError;
      nextError = null;
      throw error;
    }
    if (down) {
      throw new IllegalStateException("the disk is gone");
    }
    return disk;
  }
}
