package io.scopecast.dataserver;

import com.google.protobuf.MessageLite;
import io.grpc.stub.StreamObserver;
import io.scopecast.core.ScopecastException;
import io.scopecast.serving.Caller;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.Statuses;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Gathers the messages of one call, and commits them as one edit when the caller finishes. */
final class Upload<M extends MessageLite> implements StreamObserver<M> {
  /** An upload may be silent for this long, and is given up within twice that. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Caller caller;
  private final WriteQueue writes;
  private final UploadBudget.Claim claim;
  private final StreamObserver<WriteResponse> response;
  private final Function<M, GrowingEdit<M>> begin;
  private @Nullable GrowingEdit<M> edit;

  private boolean ended;
  private boolean heard = true;

  Upload(
      Function<M, GrowingEdit<M>> begin,
      Caller caller,
      WriteQueue writes,
      UploadBudget.Claim claim,
      StreamObserver<WriteResponse> response) {
    this.begin = begin;
    this.caller = caller;
    this.writes = writes;
    this.claim = claim;
    this.response = response;
  }

  /** A caller that has vanished without a word would hold its share of the budget for good. */
  synchronized void supervise(BiConsumer<Duration, Runnable> timer) {
    if (!ended && heard) {
      heard = false;
      timer.accept(PATIENCE, () -> supervise(timer));
    } else if (!ended) {
      refuse(
          new ScopecastException(
              ScopecastException.Code.DEADLINE_EXCEEDED,
              "the upload has sent nothing for " + PATIENCE.toMinutes() + " minutes"));
    }
  }

  @Override
  public synchronized void onNext(M request) {
    heard = true;
    if (ended) {
      return;
    }
    try {
      claim.grow(request.getSerializedSize());
      if (edit == null) {
        edit = begin.apply(request);
      }
      edit.rest().accept(request);
    } catch (RuntimeException e) {
      refuse(e);
    }
  }

  @Override
  public synchronized void onError(Throwable cancellation) {
    if (!ended) {
      abandon();
    }
  }

  @Override
  public synchronized void onCompleted() {
    GrowingEdit<M> complete = edit;
    if (ended) {
      return;
    }
    if (complete == null) {
      refuse(new IllegalArgumentException("the call needs a first message that names the layer"));
      return;
    }
    end();
    writes.respond(
        () -> AdminCodec.encode(writes.apply(complete.edit(), complete.checkpoint(), caller)),
        claim,
        response);
  }

  private void refuse(RuntimeException reason) {
    abandon();
    response.onError(Statuses.encode(reason).asRuntimeException());
  }

  private void abandon() {
    end();
    claim.close();
  }

  /** The timer may keep this upload for a while, but not its features. */
  private void end() {
    ended = true;

    edit = null;
  }
}
