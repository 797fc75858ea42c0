package io.scopecast.client.internal.cache;

import io.scopecast.core.Version;
import org.jspecify.annotations.Nullable;

/** The parts of a client that are saved. Callers hold the client's lock. */
public record CacheState(ScopeCache cache, Watermark watermark, KnownCells cells) {
  /** Null until the client has a version. */
  @Nullable CacheSnapshot snapshot(long now) {
    Version version = watermark.version();
    return version == null
        ? null
        : new CacheSnapshot(
            version, watermark.ageNanos(now), cache.oldestFirst(), cells.oldestFirst());
  }

  void restore(CacheSnapshot saved, long now) {
    watermark.restore(saved.version(), now - saved.ageNanos());
    saved.cells().forEach(known -> cells.add(known.cell(), known.location()));
    saved.entries().forEach(cache::load);
  }
}
