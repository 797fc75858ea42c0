package io.scopecast.client;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.scopecast.auth.Credentials;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerExport;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.v1.AdminServiceGrpc;
import io.scopecast.v1.CreateLayerRequest;
import io.scopecast.v1.DropLayerRequest;
import io.scopecast.v1.EditFeaturesRequest;
import io.scopecast.v1.ExportLayerRequest;
import io.scopecast.v1.ExportLayerResponse;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.ListLayersRequest;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.Channels;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.LogCodec;
import io.scopecast.wire.Statuses;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Changes the data. Any number of threads may share it. Its calls block, and throw {@link
 * ScopecastException}.
 */
public final class ScopecastAdmin implements AutoCloseable {
  /** Long enough to import the largest layer. */
  private static final Duration TIMEOUT = Duration.ofMinutes(10);

  private final List<ManagedChannel> channels;
  private volatile int current;

  private ScopecastAdmin(List<ManagedChannel> channels) {
    this.channels = channels;
  }

  /** Connects to the {@code host:port} of a data server or the standalone server. */
  public static ScopecastAdmin connect(String addresses) {
    return connect(addresses, Credentials.NONE);
  }

  /**
   * Connects to any of some data servers, separated by commas. A call that finds one unavailable is
   * repeated at the next, unless it creates or drops a layer and may have done so.
   */
  public static ScopecastAdmin connect(String addresses, Credentials credentials) {
    return new ScopecastAdmin(
        Channels.split(addresses).stream()
            .map(address -> Channels.open(address, credentials))
            .toList());
  }

  /** Commits an edit, and returns once it is durable. */
  public EditResult apply(Edit edit) {
    return call(
        edit instanceof Edit.Batch || edit instanceof Edit.Import,
        stub -> AdminCodec.decode(write(stub, edit)));
  }

  /** All layers, in the order of their names. */
  public List<LayerInfo> layers() {
    return call(true, stub -> stub.listLayers(ListLayersRequest.getDefaultInstance()))
        .getLayersList()
        .stream()
        .map(AdminCodec::decode)
        .toList();
  }

  /** A layer with all its features, at one version. */
  public LayerExport export(String layer) {
    return call(
        true,
        stub -> {
          var chunks = stub.exportLayer(ExportLayerRequest.newBuilder().setLayer(layer).build());
          ExportLayerResponse first = requireNonNull(chunks.read());
          List<Feature> features = new ArrayList<>();
          for (ExportLayerResponse chunk = first; chunk != null; chunk = chunks.read()) {
            features.addAll(FeatureCodec.decodeAll(chunk.getFeaturesList()));
          }
          return new LayerExport(
              LogCodec.decode(first.getVersion()),
              AdminCodec.decode(first.getLayer()),
              features,
              first.getCellLevel());
        });
  }

  @Override
  public void close() {
    channels.forEach(ManagedChannel::shutdownNow);
  }

  private static WriteResponse write(AdminServiceGrpc.AdminServiceBlockingV2Stub stub, Edit edit)
      throws StatusException, InterruptedException {
    if (edit instanceof Edit.Batch batch) {
      return stub.editFeatures(
          EditFeaturesRequest.newBuilder()
              .setLayer(edit.layer())
              .addAllUpserts(FeatureCodec.encodeAll(batch.upserts()))
              .addAllDeletes(batch.deletes())
              .build());
    }
    if (edit instanceof Edit.CreateLayer create) {
      return stub.createLayer(
          CreateLayerRequest.newBuilder()
              .setLayer(edit.layer())
              .setKind(AdminCodec.encode(create.kind()))
              .setDistribution(requireNonNullElse(create.distribution(), ""))
              .build());
    }
    if (edit instanceof Edit.Import all) {
      var upload = stub.importLayer();
      var header =
          ImportLayerRequest.newBuilder()
              .setLayer(edit.layer())
              .setKind(AdminCodec.encode(all.kind()))
              .setDistribution(requireNonNullElse(all.distribution(), ""));
      Iterator<Feature> features = all.features().iterator();
      boolean open = upload.write(header.build());
      while (open && features.hasNext()) {
        open =
            upload.write(
                ImportLayerRequest.newBuilder()
                    .addAllFeatures(FeatureCodec.nextChunk(features))
                    .build());
      }
      upload.halfClose();
      return requireNonNull(upload.read());
    }
    return stub.dropLayer(DropLayerRequest.newBuilder().setLayer(edit.layer()).build());
  }

  private interface Call<T> {
    T make(AdminServiceGrpc.AdminServiceBlockingV2Stub stub)
        throws StatusException, InterruptedException;
  }

  private <T> T call(boolean repeatable, Call<T> call) {
    int first = current;
    for (int tried = 1; ; tried++) {
      try {
        return callOn(channels.get((first + tried - 1) % channels.size()), call);
      } catch (ScopecastException e) {
        if (e.code() != ScopecastException.Code.UNAVAILABLE) {
          throw e;
        }
        current = (first + tried) % channels.size();
        if (tried == channels.size()
            || !(repeatable || e.getCause() instanceof java.net.ConnectException)) {
          throw e;
        }
      }
    }
  }

  private static <T> T callOn(ManagedChannel channel, Call<T> call) {
    // The caller decides when to try again, so the channel need not wait out its own pause.
    channel.resetConnectBackoff();
    // Leaving the context cancels whatever is unfinished, which abandons a half-sent import.
    try (Context.CancellableContext context = Context.current().withCancellation()) {
      Context previous = context.attach();
      try {
        return call.make(AdminServiceGrpc.newBlockingV2Stub(channel).withDeadlineAfter(TIMEOUT));
      } finally {
        context.detach(previous);
      }
    } catch (StatusException | StatusRuntimeException e) {
      throw Statuses.decode(Status.fromThrowable(e), channel.authority());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ScopecastException(ScopecastException.Code.CANCELLED, "interrupted", e);
    }
  }
}
