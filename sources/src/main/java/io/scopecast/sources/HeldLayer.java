package io.scopecast.sources;

import io.scopecast.client.ScopecastAdmin;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.internal.follow.ClaimReply;
import io.scopecast.formats.reading.Reading;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A layer, as the source that holds it sees it. Its methods throw {@link ScopecastException} if the
 * server or the lease is lost.
 */
public final class HeldLayer {
  private static final int MAX_TOLD = 100;

  private final ScopecastAdmin admin;
  private final String name;
  private final Lease lease;
  private final FollowMetrics metrics;
  private final FollowListener listener;
  private final Set<String> told = new LinkedHashSet<>();
  private String checkpoint = "";
  private @Nullable EditResult untold;
  private boolean hasTold;
  private long successes;

  HeldLayer(
      ScopecastAdmin admin,
      String name,
      Lease lease,
      FollowMetrics metrics,
      FollowListener listener) {
    this.admin = admin;
    this.name = name;
    this.lease = lease;
    this.metrics = metrics;
    this.listener = listener;
  }

  /** Where the source stood at the last write. Empty if the layer must be loaded whole. */
  public String checkpoint() {
    return checkpoint;
  }

  /** Empty if the layer is not there yet. */
  public Optional<LayerKind> kind() {
    return info().map(LayerInfo::kind);
  }

  /** Commits the edit and the checkpoint together. */
  public void write(Edit edit, String next) {
    EditResult result = admin.apply(edit, lease.step(checkpoint, next));
    checkpoint = next;
    metrics.onWritten(result);
    if (!hasTold || result.upserted() + result.deleted() > 0) {
      untold =
          new EditResult(
              result.version(),
              result.upserted() + (untold == null ? 0 : untold.upserted()),
              result.deleted() + (untold == null ? 0 : untold.deleted()),
              List.of());
    }
  }

  /**
   * Stores a checkpoint that needs no edit, and says that the layer equalled its source at a time
   * of {@link System#nanoTime}.
   */
  public void confirm(String next, long asOfNanos) {
    ClaimReply reply =
        lease.claim(checkpoint, next, Duration.ofNanos(System.nanoTime() - asOfNanos));
    lease.check();
    if (!reply.checkpoint().equals(next)) {
      throw new ScopecastException(
          ScopecastException.Code.ABORTED,
          "layer '" + name + "' is no longer where this follower left it");
    }
    checkpoint = next;
    successes++;
    metrics.onCurrent(asOfNanos);
    tell();
  }

  /** Tells the listener of the writes so far. */
  public void tell() {
    if (untold != null) {
      listener.onWritten(untold);
      hasTold = true;
      untold = null;
    }
  }

  public void pause(Duration time) throws InterruptedException {
    long end = System.nanoTime() + time.toNanos();
    for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
      TimeUnit.NANOSECONDS.sleep(Math.min(left, Lease.RENEWAL.toNanos()));
      lease.check();
    }
  }

  public void note(String note) {
    listener.onNote(note);
  }

  /** For what each poll would say again. */
  public void noteOnce(String note) {
    if (told.add(note)) {
      note(note);
    }
    if (told.size() > MAX_TOLD) {
      told.remove(told.iterator().next());
    }
  }

  /** Tells what a reading has changed or left out. */
  public void report(Reading reading) {
    reading.warnings().forEach(warning -> noteOnce("warning: " + warning));
    reading.skips().forEach(skip -> noteOnce("warning: skipped " + skip));
    if (reading.unusable() > reading.skips().size()) {
      noteOnce("warning: skipped " + reading.unusable() + " unusable rows in all");
    }
    metrics.onSkipped(reading.unusable());
  }

  Optional<LayerInfo> info() {
    return admin.layers().stream().filter(layer -> layer.name().equals(name)).findFirst();
  }

  void resumeAt(String stored) {
    checkpoint = stored;
  }

  long successes() {
    return successes;
  }
}
