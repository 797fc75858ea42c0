package io.scopecast.dataserver;

import io.grpc.stub.StreamObserver;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.data.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.Statuses;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Gathers the messages of one import, and commits them as one edit when the caller finishes. */
final class ImportUpload implements StreamObserver<ImportLayerRequest> {
  private final WriteQueue writes;
  private final Semaphore budgetKilobytes;
  private final StreamObserver<WriteResponse> response;
  private final List<Feature> features = new ArrayList<>();
  private Edit.@Nullable Import edit;
  private int heldKilobytes;
  private boolean ended;

  /** All uploads share the budget, so that together they cannot fill the heap. */
  ImportUpload(
      WriteQueue writes, Semaphore budgetKilobytes, StreamObserver<WriteResponse> response) {
    this.writes = writes;
    this.budgetKilobytes = budgetKilobytes;
    this.response = response;
  }

  @Override
  public void onNext(ImportLayerRequest request) {
    if (ended) {
      return;
    }
    try {
      int kilobytes = request.getSerializedSize() / 1024 + 1;
      if (!budgetKilobytes.tryAcquire(kilobytes)) {
        throw new ScopecastException(
            ScopecastException.Code.RESOURCE_EXHAUSTED,
            "the imports under way are too large for the server's heap; raise its -Xmx");
      }
      heldKilobytes += kilobytes;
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
  public void onError(Throwable cancellation) {
    if (!ended) {
      abandon();
    }
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The queue has told the caller of any failure.
  public void onCompleted() {
    Edit.Import complete = edit;
    if (ended) {
      return;
    }
    if (complete == null) {
      refuse(new IllegalArgumentException("an import needs a first message that names the layer"));
      return;
    }
    ended = true;
    writes
        .submit(() -> complete, response)
        .whenComplete((done, failure) -> budgetKilobytes.release(heldKilobytes));
  }

  private void refuse(RuntimeException reason) {
    abandon();
    response.onError(Statuses.encode(reason).asRuntimeException());
  }

  private void abandon() {
    ended = true;
    features.clear();
    budgetKilobytes.release(heldKilobytes);
  }
}
