package io.scopecast.dataserver;

import io.scopecast.core.ScopecastException;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicLong;

/** The share of the heap that all uploads under way may take together. */
@Singleton
final class UploadBudget {
  /** A feature takes up about this many times its wire size while it is being imported. */
  private static final int HEAP_PER_WIRE_BYTE = 8;

  private final AtomicLong freeBytes;

  @Inject
  UploadBudget() {
    this(Runtime.getRuntime().maxMemory() / HEAP_PER_WIRE_BYTE);
  }

  UploadBudget(long wireBytes) {
    this.freeBytes = new AtomicLong(wireBytes);
  }

  Claim claim() {
    return new Claim();
  }

  /** What one upload holds. */
  final class Claim implements AutoCloseable {
    private long heldBytes;

    /** Throws if there is not that much left. */
    synchronized void grow(int wireBytes) {
      heldBytes += wireBytes;
      if (freeBytes.addAndGet(-wireBytes) < 0) {
        close();
        throw new ScopecastException(
            ScopecastException.Code.RESOURCE_EXHAUSTED,
            "the writes under way are too large for the server's heap; raise its -Xmx");
      }
    }

    @Override
    public synchronized void close() {
      freeBytes.addAndGet(heldBytes);
      heldBytes = 0;
    }
  }
}
