package io.scopecast.core.data;

import io.scopecast.core.log.Version;

/** A store that fails on demand. */
public final class FlakyStore implements Store {
  public MemoryStore disk;
  public boolean down;
  public boolean losesNextConfirmation;

  public FlakyStore(MemoryStore disk) {
    this.disk = disk;
  }

  @Override
  public Contents open() {
    return reach().open();
  }

  @Override
  public void commit(Version base, Commit commit, long floor) {
    reach().commit(base, commit, floor);
    if (losesNextConfirmation) {
      losesNextConfirmation = false;
      throw new IllegalStateException("the connection broke");
    }
  }

  @Override
  public Version head() {
    return reach().head();
  }

  private Store reach() {
    if (down) {
      throw new IllegalStateException("the disk is gone");
    }
    return disk;
  }
}
