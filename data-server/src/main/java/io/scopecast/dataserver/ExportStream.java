package io.scopecast.dataserver;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.scopecast.core.admin.LayerExport;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Failures;
import io.scopecast.serving.Caller;
import io.scopecast.v1.ExportLayerResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.LogCodec;
import io.scopecast.wire.Statuses;
import java.util.Iterator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sends a layer as fast as the caller reads it. */
final class ExportStream {
  private final ServerCallStreamObserver<ExportLayerResponse> responses;
  private final Caller caller;

  /** Null before the first message, and after the last. */
  private @Nullable Iterator<Feature> unsent;

  /** It must be made on the call's own thread; any thread may then use it. */
  ExportStream(StreamObserver<ExportLayerResponse> observer, Caller caller) {
    this.caller = caller;
    responses = (ServerCallStreamObserver<ExportLayerResponse>) observer;
    responses.setOnCancelHandler(this::stop);
    responses.setOnReadyHandler(this::sendWhileReady);
  }

  void send(Supplier<LayerExport> source) {
    try {
      start(source.get());
    } catch (RuntimeException e) {
      responses.onError(Statuses.encode(caller.censor(Failures.of(e))).asRuntimeException());
    }
  }

  private synchronized void start(LayerExport export) {
    responses.onNext(
        ExportLayerResponse.newBuilder()
            .setVersion(LogCodec.encode(export.version()))
            .setLayer(AdminCodec.encode(export.layer()))
            .setCellLevel(export.cellLevel())
            .build());
    unsent = export.features().iterator();
    sendWhileReady();
  }

  private synchronized void sendWhileReady() {
    while (unsent != null && unsent.hasNext() && responses.isReady()) {
      responses.onNext(
          ExportLayerResponse.newBuilder().addAllFeatures(FeatureCodec.nextChunk(unsent)).build());
    }
    if (unsent != null && !unsent.hasNext()) {
      stop();
      responses.onCompleted();
    }
  }

  private synchronized void stop() {
    unsent = null;
  }
}
