package io.scopecast.dataserver;

import io.grpc.stub.StreamObserver;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.Statuses;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Gathers the messages of one import, and commits them as one edit when the caller finishes. */
final class ImportUpload implements StreamObserver<ImportLayerRequest> {
  /** An upload may be silent for this long, and is given up within twice that. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final WriteQueue writes;
  private final UploadBudget.Claim claim;
  private final StreamObserver<WriteResponse> response;
  private List<Feature> features = new ArrayList<>();
  private Edit.@Nullable Import edit;

  private boolean ended;
  private boolean heard = true;

  ImportUpload(
      WriteQueue writes, UploadBudget.Claim claim, StreamObserver<WriteResponse> response) {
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
              "the import has sent nothing for " + PATIENCE.toMinutes() + " minutes"));
    }
  }

  @Override
  public synchronized void onNext(ImportLayerRequest request) {
    heard = true;
    if (ended) {
      return;
    }
    try {
      claim.grow(request.getSerializedSize());
      if (edit == null) {
        edit =
            new Edit.Import(
                request.getLayer(),
                AdminCodec.decode(request.getKind()),
                AdminCodec.decodeOptional(request.getDistribution()),
                features);
      }
      features.addAll(FeatureCodec.decodeAll(request.getFeaturesList()));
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
    Edit.Import complete = edit;
    if (ended) {
      return;
    }
    if (complete == null) {
      refuse(new IllegalArgumentException("an import needs a first message that names the layer"));
      return;
    }
    end();
    writes.submit(() -> complete, claim, response);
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
    features = List.of();
    edit = null;
  }
}
