package io.scopecast.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.Iterators;
import io.grpc.StatusException;
import io.grpc.stub.BlockingClientCall;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.v1.AdminServiceGrpc;
import io.scopecast.v1.ChangeFeaturesRequest;
import io.scopecast.v1.CreateLayerRequest;
import io.scopecast.v1.DropLayerRequest;
import io.scopecast.v1.EditFeaturesRequest;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.FollowerCodec;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sends each kind of edit by the call that suits it. */
final class AdminWrites {
  /** This many make a message well below the limit. */
  private static final int IDS_PER_MESSAGE = 2_000;

  private AdminWrites() {}

  static WriteResponse send(
      AdminServiceGrpc.AdminServiceBlockingV2Stub stub, Edit edit, @Nullable Checkpoint checkpoint)
      throws StatusException, InterruptedException {
    if (edit instanceof Edit.Batch batch) {
      // A server of the first release has only the plain call.
      return (checkpoint == null
              && batch.patches().isEmpty()
              && batch.lifetime() == null
              && batch.unchangedSince() == null)
          ? stub.editFeatures(
              EditFeaturesRequest.newBuilder()
                  .setLayer(edit.layer())
                  .addAllUpserts(FeatureCodec.encodeAll(batch.upserts()))
                  .addAllDeletes(batch.deletes())
                  .build())
          : upload(stub.changeFeatures(), messagesOf(batch, checkpoint));
    }
    if (edit instanceof Edit.CreateLayer create) {
      return stub.createLayer(
          CreateLayerRequest.newBuilder()
              .setLayer(edit.layer())
              .setKind(AdminCodec.encode(create.kind()))
              .setDistribution(requireNonNullElse(create.distribution(), ""))
              .build());
    }
    return edit instanceof Edit.Import all
        ? upload(stub.importLayer(), messagesOf(all, checkpoint))
        : stub.dropLayer(DropLayerRequest.newBuilder().setLayer(edit.layer()).build());
  }

  private static Iterator<ImportLayerRequest> messagesOf(
      Edit.Import all, @Nullable Checkpoint checkpoint) {
    var header =
        ImportLayerRequest.newBuilder()
            .setLayer(all.layer())
            .setKind(AdminCodec.encode(all.kind()))
            .setDistribution(requireNonNullElse(all.distribution(), ""));
    if (checkpoint != null) {
      header.setCheckpoint(FollowerCodec.encode(checkpoint));
    }
    return Iterators.concat(
        List.of(header.build()).iterator(),
        inChunks(
            all.features().iterator(),
            rest ->
                ImportLayerRequest.newBuilder()
                    .addAllFeatures(FeatureCodec.nextChunk(rest))
                    .build()));
  }

  private static Iterator<ChangeFeaturesRequest> messagesOf(
      Edit.Batch batch, @Nullable Checkpoint checkpoint) {
    var header = ChangeFeaturesRequest.newBuilder().setLayer(batch.layer());
    if (checkpoint != null) {
      header.setCheckpoint(FollowerCodec.encode(checkpoint));
    }
    if (batch.lifetime() != null) {
      header.setLifetimeMillis(batch.lifetime().toMillis());
    }
    if (batch.unchangedSince() != null) {
      header.setUnchangedSince(batch.unchangedSince());
    }
    return Iterators.concat(
        List.of(header.build()).iterator(),
        inChunks(
            batch.upserts().iterator(),
            rest ->
                ChangeFeaturesRequest.newBuilder()
                    .addAllUpserts(FeatureCodec.nextChunk(rest))
                    .build()),
        inChunks(
            batch.patches().iterator(),
            rest ->
                ChangeFeaturesRequest.newBuilder()
                    .addAllPatches(FeatureCodec.nextChunk(rest, AdminCodec::encode))
                    .build()),
        inChunks(
            batch.deletes().iterator(),
            rest ->
                ChangeFeaturesRequest.newBuilder()
                    .addAllDeletes(() -> Iterators.limit(rest, IDS_PER_MESSAGE))
                    .build()));
  }

  /** Each message is made only when it is sent, from as many of the remaining items as it takes. */
  private static <T, M> Iterator<M> inChunks(Iterator<T> items, Function<Iterator<T>, M> next) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return items.hasNext();
      }

      @Override
      public M next() {
        return next.apply(items);
      }
    };
  }

  private static <M> WriteResponse upload(
      BlockingClientCall<M, WriteResponse> call, Iterator<M> messages)
      throws StatusException, InterruptedException {
    boolean open = true;
    while (open && messages.hasNext()) {
      open = call.write(messages.next());
    }
    call.halfClose();
    return requireNonNull(call.read());
  }
}
