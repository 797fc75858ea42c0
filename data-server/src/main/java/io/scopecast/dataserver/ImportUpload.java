package io.scopecast.dataserver;

import io.grpc.stub.StreamObserver;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.feature.Feature;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.Statuses;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers the messages of one import, and commits them as one edit when the caller finishes. */
final class ImportUpload implements StreamObserver<ImportLayerRequest> {
  private final WriteQueue writes;
  private final UploadBudget.Claim claim;
  private final StreamObserver<WriteResponse> response;
  private final List<Feature> features = new ArrayList<>();
  private Edit.@Nullable Import edit;

  private boolean ended;

  ImportUpload(
      WriteQueue writes, UploadBudget.Claim claim, StreamObserver<WriteResponse> response) {
    this.writes = writes;
    this.claim = claim;
    this.response = response;
  }

  @Override
  public void onNext(ImportLayerRequest request) {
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
  public void onError(Throwable cancellation) {
    if (!ended) {
      abandon();
    }
  }

  @Override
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
    writes.submit(() -> complete, claim, response);
  }

  private void refuse(RuntimeException reason) {
    abandon();
    response.onError(Statuses.encode(reason).asRuntimeException());
  }

  private void abandon() {
    ended = true;
    features.clear();
    claim.close();
  }
}
