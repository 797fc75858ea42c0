package io.scopecast.client;

import io.scopecast.core.Version;
import io.scopecast.core.query.Query;
import io.scopecast.core.time.Cancellable;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;

/** Loads a client's cache from a file, and saves it there now and then. */
final class CacheKeeper {
  private static final long SAVE_INTERVAL_NANOS = Duration.ofSeconds(30).toNanos();

  private final Setup setup;
  private final Resolver resolver;
  private final Object clientLock;
  private final CacheFile file;
  private Cancellable timer = Cancellable.NOTHING;
  private boolean closed;

  CacheKeeper(Setup setup, Resolver resolver, Object clientLock, Path path) {
    this.setup = setup;
    this.resolver = resolver;
    this.clientLock = clientLock;
    this.file = new CacheFile(path, setup.listener());
    file.read().ifPresent(this::restore);
    scheduleSave();
  }

  /** Saves take turns, so that an earlier state never replaces a later one. */
  synchronized void save() {
    CacheCodec.Contents contents;
    synchronized (clientLock) {
      Version version = resolver.watermark.version();
      if (version == null) {
        return;
      }
      contents =
          new CacheCodec.Contents(
              version,
              resolver.watermark.ageNanos(setup.loop().nanoTime()),
              resolver.cache.oldestFirst(),
              resolver.attachment.knownCells().oldestFirst());
    }
    try {
      file.write(contents);
    } catch (IOException e) {
      setup.listener().onWarning("The cache could not be saved: " + e);
    }
  }

  synchronized void close() {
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

  private void restore(CacheCodec.Contents contents) {
    resolver.watermark.restore(contents.version(), setup.loop().nanoTime() - contents.ageNanos());
    contents
        .cells()
        .forEach(known -> resolver.attachment.knownCells().add(known.cell(), known.location()));
    for (CacheEntry entry : contents.entries()) {
      if (entry instanceof ScopedEntry scoped) {
        // Where the client was is not saved. The first point of a nearest answer is the best guess.
        resolver.cache.add(
            scoped,
            scoped.query() instanceof Query.Nearest && !scoped.features().isEmpty()
                ? scoped.features().get(0).position()
                : null);
      } else {
        resolver.cache.add((Segment) entry);
      }
    }
  }
}
