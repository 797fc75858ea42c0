package io.scopecast.engine.layer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.scope.PolygonScope;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the memory of the answers and indexes that a server's layers remember. When it is full, it
 * forgets those that have gone unused the longest, as the clock algorithm estimates that. Any
 * thread may use it.
 */
public final class ScopeMemory {
  public static final long DEFAULT_BYTES = 256L << 20;

  /** An answer with its boxes and lists, its slot, and its entry in a layer's cache. */
  private static final int ANSWER_BYTES = 560;

  /**
   * Each corner takes 16 bytes, and about four more in the encoded answer and in a selection of it.
   */
  private static final int CORNER_BYTES = 24;

  /** A feature is the layer's, but a selection copies it, and so do the two encoded answers. */
  private static final int FEATURE_BYTES = 240;

  private static final int PROPERTY_BYTES = 16;

  /** Holds one answer or index until the memory or the layer lets go of it. */
  static final class Slot<T> {
    private final long bytes;
    private volatile @Nullable T value;

    /** Read and written without a lock, since a lost update only forgets an answer too soon. */
    private boolean used;

    private Slot<?> older = this;
    private Slot<?> newer = this;

    private Slot(@Nullable T value, long bytes) {
      this.value = value;
      this.bytes = bytes;
    }

    /** Null once it has been forgotten. */
    @Nullable T peek() {
      return value;
    }

    /** As {@link #peek}, and it counts as a use. */
    @Nullable T use() {
      if (!used) {
        used = true;
      }
      return value;
    }
  }

  private final long maxBytes;

  /** The slots form a ring, in which this one comes between the newest and the oldest. */
  private final Slot<?> ends = new Slot<>(null, 0);

  private long bytes;
  private int count;

  public ScopeMemory(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  public synchronized long bytes() {
    return bytes;
  }

  long maxBytes() {
    return maxBytes;
  }

  Slot<ScopedAnswer> keep(ScopedAnswer answer) {
    return keep(answer, bytesOf(answer));
  }

  <T> Slot<T> keep(T value, long size) {
    Slot<T> slot = new Slot<>(value, size);
    synchronized (this) {
      link(slot);
      // Readers go on marking slots, so second chances last for one round only.
      for (int chances = count; bytes > maxBytes; chances--) {
        Slot<?> oldest = slot.bytes > maxBytes ? slot : ends.newer;
        unlink(oldest);
        if (oldest.used && chances > 0) {
          oldest.used = false;
          link(oldest);
        } else {
          oldest.value = null;
        }
      }
    }
    return slot;
  }

  synchronized void forget(Slot<?> slot) {
    if (slot.value != null) {
      slot.value = null;
      unlink(slot);
    }
  }

  private void link(Slot<?> slot) {
    slot.older = ends.older;
    slot.newer = ends;
    ends.older.newer = slot;
    ends.older = slot;
    bytes += slot.bytes;
    count++;
  }

  private void unlink(Slot<?> slot) {
    slot.older.newer = slot.newer;
    slot.newer.older = slot.older;
    slot.older = slot;
    slot.newer = slot;
    bytes -= slot.bytes;
    count--;
  }

  /** About the heap that an answer takes, with its encoded form. */
  public static long bytesOf(ScopedAnswer answer) {
    long bytes = ANSWER_BYTES;
    for (Feature feature : answer.features()) {
      bytes +=
          FEATURE_BYTES
              + (long) PROPERTY_BYTES * feature.properties().size()
              + 2L * Features.textLength(feature);
    }
    return bytes
        + (answer.scope() instanceof PolygonScope polygon
            ? (long) CORNER_BYTES * polygon.size()
            : 0);
  }
}
