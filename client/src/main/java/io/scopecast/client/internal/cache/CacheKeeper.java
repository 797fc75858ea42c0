package io.scopecast.client.internal.cache;

import io.scopecast.client.internal.Setup;
import io.scopecast.core.internal.time.Cancellable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** Loads a client's cache from a file, and saves it there now and then. */
public final class CacheKeeper {
  private static final long SAVE_INTERVAL_NANOS = Duration.ofSeconds(30).toNanos();

  private final Setup setup;
  private final CacheState state;
  private final Object clientLock;
  private final CacheFile file;
  private Cancellable timer = Cancellable.NOTHING;
  private boolean closed;

  public CacheKeeper(Setup setup, CacheState state, Object clientLock, Path path) {
    this.setup = setup;
    this.state = state;
    this.clientLock = clientLock;
    this.file = new CacheFile(path, setup.listener());
    file.read().ifPresent(saved -> state.restore(saved, setup.loop().nanoTime()));
    scheduleSave();
  }

  /** Saves take turns, so that an earlier state never replaces a later one. */
  public synchronized void save() {
    CacheSnapshot contents;
    synchronized (clientLock) {
      contents = state.snapshot(setup.loop().nanoTime());
    }
    if (contents == null) {
      return;
    }
    try {
      file.write(contents);
    } catch (IOException e) {
      setup.listener().onWarning("The cache could not be saved: " + e);
    }
  }

  public synchronized void close() {
    if (!closed) {
      closed = true;
      timer.cancel();
      save();
    }
  }

  private synchronized void saveAndGoOn() {
    if (!closed) {
      scheduleSave();
      save();
    }
  }

  private void scheduleSave() {
    timer =
        setup
            .loop()
            .schedule(SAVE_INTERVAL_NANOS, () -> setup.callbacks().execute(this::saveAndGoOn));
  }
}
