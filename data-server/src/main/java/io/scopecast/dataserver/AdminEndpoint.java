package io.scopecast.dataserver;

import com.google.protobuf.MessageLite;
import io.grpc.stub.StreamObserver;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.internal.follow.Claim;
import io.scopecast.engine.data.Replica;
import io.scopecast.serving.Caller;
import io.scopecast.v1.AdminServiceGrpc;
import io.scopecast.v1.ChangeFeaturesRequest;
import io.scopecast.v1.CreateLayerRequest;
import io.scopecast.v1.DropLayerRequest;
import io.scopecast.v1.EditFeaturesRequest;
import io.scopecast.v1.ExportLayerRequest;
import io.scopecast.v1.ExportLayerResponse;
import io.scopecast.v1.HoldLayerRequest;
import io.scopecast.v1.HoldLayerResponse;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.ListLayersRequest;
import io.scopecast.v1.ListLayersResponse;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.FollowerCodec;
import io.scopecast.wire.Statuses;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;

/** Serves {@code scopecast.v1.AdminService}. */
@Singleton
final class AdminEndpoint extends AdminServiceGrpc.AdminServiceImplBase {

  private final Replica replica;
  private final FollowedLayers followed;
  private final WriteQueue writes;
  private final UploadBudget budget;
  private final ScheduledExecutorService workers;

  AdminEndpoint(
      Replica replica,
      FollowedLayers followed,
      WriteQueue writes,
      UploadBudget budget,
      ScheduledExecutorService workers) {
    this.workers = workers;
    this.followed = followed;
    this.budget = budget;
    this.replica = replica;
    this.writes = writes;
  }

  @Override
  public void createLayer(CreateLayerRequest request, StreamObserver<WriteResponse> response) {
    write(
        request,
        () ->
            new Edit.CreateLayer(
                request.getLayer(),
                AdminCodec.decode(request.getKind()),
                AdminCodec.decodeOptional(request.getDistribution())),
        response);
  }

  @Override
  public void dropLayer(DropLayerRequest request, StreamObserver<WriteResponse> response) {
    write(request, () -> new Edit.DropLayer(request.getLayer()), response);
  }

  @Override
  public void editFeatures(EditFeaturesRequest request, StreamObserver<WriteResponse> response) {
    write(
        request,
        () ->
            new Edit.Batch(
                request.getLayer(),
                FeatureCodec.decodeAll(request.getUpsertsList()),
                request.getDeletesList()),
        response);
  }

  @Override
  public StreamObserver<ImportLayerRequest> importLayer(StreamObserver<WriteResponse> response) {
    return upload(GrowingEdit::ofImport, response);
  }

  @Override
  public StreamObserver<ChangeFeaturesRequest> changeFeatures(
      StreamObserver<WriteResponse> response) {
    return upload(GrowingEdit::ofChanges, response);
  }

  /**
   * Claims wait their turn among the writes, so that they never take more than one of the
   * database's connections.
   */
  @Override
  public void holdLayer(HoldLayerRequest request, StreamObserver<HoldLayerResponse> response) {
    long arrived = System.nanoTime();
    Claim claim;
    try {
      claim = FollowerCodec.decode(request);
    } catch (IllegalArgumentException e) {
      response.onError(Statuses.encode(e).asRuntimeException());
      return;
    }
    writes.respond(
        () ->
            FollowerCodec.encode(
                followed.hold(claim, Duration.ofNanos(System.nanoTime() - arrived))),
        budget.claim(),
        response);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The upload reports its own end.
  private <M extends MessageLite> StreamObserver<M> upload(
      Function<M, GrowingEdit<M>> begin, StreamObserver<WriteResponse> response) {
    Upload<M> upload = new Upload<>(begin, Caller.current(), writes, budget.claim(), response);
    upload.supervise(
        (delay, task) -> workers.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS));
    return upload;
  }

  @Override
  public void listLayers(ListLayersRequest request, StreamObserver<ListLayersResponse> response) {
    var layers = followed.layers(Caller.current()).stream().map(AdminCodec::encode).toList();
    response.onNext(ListLayersResponse.newBuilder().addAllLayers(layers).build());
    response.onCompleted();
  }

  @Override
  public void exportLayer(
      ExportLayerRequest request, StreamObserver<ExportLayerResponse> responses) {
    ExportStream stream = new ExportStream(responses, Caller.current());
    // Sorting a large layer would hold up the other calls of this thread.
    workers.execute(() -> stream.send(() -> replica.export(request.getLayer())));
  }

  private void write(
      MessageLite request, Supplier<Edit> edit, StreamObserver<WriteResponse> response) {
    UploadBudget.Claim claim = budget.claim();
    try {
      claim.grow(request.getSerializedSize());
    } catch (ScopecastException full) {
      response.onError(Statuses.encode(full).asRuntimeException());
      return;
    }
    writes.submit(edit, Caller.current(), claim, response);
  }
}
