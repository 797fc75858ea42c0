package io.scopecast.dataserver;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.quarkus.grpc.GrpcService;
import io.scopecast.core.data.Edit;
import io.scopecast.core.data.LayerExport;
import io.scopecast.core.data.Replica;
import io.scopecast.core.feature.Feature;
import io.scopecast.v1.AdminServiceGrpc;
import io.scopecast.v1.CreateLayerRequest;
import io.scopecast.v1.DropLayerRequest;
import io.scopecast.v1.EditFeaturesRequest;
import io.scopecast.v1.ExportLayerRequest;
import io.scopecast.v1.ExportLayerResponse;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.ListLayersRequest;
import io.scopecast.v1.ListLayersResponse;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.LogCodec;
import io.scopecast.wire.Statuses;
import io.smallrye.common.annotation.Blocking;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Serves {@code scopecast.v1.AdminService}. */
@GrpcService
public class AdminEndpoint extends AdminServiceGrpc.AdminServiceImplBase {

  private final Replica replica;
  private final WriteQueue writes;
  private final UploadBudget budget;

  AdminEndpoint(Replica replica, WriteQueue writes, UploadBudget budget) {
    this.budget = budget;
    this.replica = replica;
    this.writes = writes;
  }

  @Override
  public void createLayer(CreateLayerRequest request, StreamObserver<WriteResponse> response) {
    write(
        () ->
            new Edit.CreateLayer(
                request.getLayer(),
                AdminCodec.decode(request.getKind()),
                AdminCodec.decodeOptional(request.getDistribution())),
        response);
  }

  @Override
  public void dropLayer(DropLayerRequest request, StreamObserver<WriteResponse> response) {
    write(() -> new Edit.DropLayer(request.getLayer()), response);
  }

  @Override
  public void editFeatures(EditFeaturesRequest request, StreamObserver<WriteResponse> response) {
    write(
        () ->
            new Edit.Batch(
                request.getLayer(),
                FeatureCodec.decodeAll(request.getUpsertsList()),
                request.getDeletesList()),
        response);
  }

  @Override
  public StreamObserver<ImportLayerRequest> importLayer(StreamObserver<WriteResponse> response) {
    return new ImportUpload(writes, budget.claim(), response);
  }

  @Override
  public void listLayers(ListLayersRequest request, StreamObserver<ListLayersResponse> response) {
    var layers = replica.layers().stream().map(AdminCodec::encode).toList();
    response.onNext(ListLayersResponse.newBuilder().addAllLayers(layers).build());
    response.onCompleted();
  }

  @Override
  @Blocking
  public void exportLayer(
      ExportLayerRequest request, StreamObserver<ExportLayerResponse> responses) {
    LayerExport export;
    try {
      export = replica.export(request.getLayer());
    } catch (RuntimeException e) {
      responses.onError(Statuses.encode(e).asRuntimeException());
      return;
    }
    var stream = (ServerCallStreamObserver<ExportLayerResponse>) responses;
    Iterator<Feature> features = export.features().iterator();
    AtomicBoolean completed = new AtomicBoolean();
    Runnable sendWhileReady =
        () -> {
          while (stream.isReady() && features.hasNext()) {
            var chunk = FeatureCodec.nextChunk(features);
            stream.onNext(ExportLayerResponse.newBuilder().addAllFeatures(chunk).build());
          }
          if (!features.hasNext() && !completed.getAndSet(true)) {
            stream.onCompleted();
          }
        };
    stream.setOnCancelHandler(() -> completed.set(true));
    stream.setOnReadyHandler(sendWhileReady);
    stream.onNext(
        ExportLayerResponse.newBuilder()
            .setVersion(LogCodec.encode(export.version()))
            .setLayer(AdminCodec.encode(export.layer()))
            .setCellLevel(export.cellLevel())
            .build());
    sendWhileReady.run();
  }

  private void write(Supplier<Edit> edit, StreamObserver<WriteResponse> response) {
    writes.submit(edit, response, () -> {});
  }
}
