package io.scopecast.client;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableList;

import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.scopecast.auth.Credentials;
import io.scopecast.core.Internal;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerExport;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.core.internal.follow.Claim;
import io.scopecast.core.internal.follow.ClaimReply;
import io.scopecast.v1.AdminServiceGrpc;
import io.scopecast.v1.ExportLayerRequest;
import io.scopecast.v1.ExportLayerResponse;
import io.scopecast.v1.ListLayersRequest;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.Channels;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.FollowerCodec;
import io.scopecast.wire.LogCodec;
import io.scopecast.wire.Statuses;
import io.scopecast.wire.SuppliedTokens;
import java.time.Duration;
import java.util.ArrayList;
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
   * repeated at the next, unless it may have landed, and creates or drops a layer or has a
   * condition.
   */
  public static ScopecastAdmin connect(String addresses, Credentials credentials) {
    return new ScopecastAdmin(
        Channels.split(addresses).stream()
            .map(Channels.opener(credentials))
            .collect(toUnmodifiableList()));
  }

  /** Commits an edit, and returns once it is durable. */
  public EditResult apply(Edit edit) {
    boolean repeatable =
        edit instanceof Edit.Batch batch
            ? batch.unchangedSince() == null
            : edit instanceof Edit.Import;
    return call(repeatable, stub -> AdminCodec.decode(AdminWrites.send(stub, edit, null)));
  }

  /** For a follower: commits a batch or an import together with its checkpoint. */
  @Internal
  public EditResult apply(Edit edit, Checkpoint checkpoint) {
    return call(true, stub -> AdminCodec.decode(AdminWrites.send(stub, edit, checkpoint)));
  }

  /** For a follower: takes or renews the sole right to write a layer. */
  @Internal
  public ClaimReply hold(Claim claim) {
    return call(true, stub -> FollowerCodec.decode(stub.holdLayer(FollowerCodec.encode(claim))));
  }

  /** All layers, in the order of their names. */
  public List<LayerInfo> layers() {
    return call(true, stub -> stub.listLayers(ListLayersRequest.getDefaultInstance()))
        .getLayersList()
        .stream()
        .map(AdminCodec::decode)
        .collect(toUnmodifiableList());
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

  private interface Call<T> {
    T make(AdminServiceGrpc.AdminServiceBlockingV2Stub stub)
        throws StatusException, InterruptedException;
  }

  private <T> T call(boolean repeatable, Call<T> call) {
    int first = current;
    for (int tried = 1; ; tried++) {
      try {
        return withValidToken(channels.get((first + tried - 1) % channels.size()), call);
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

  /** A call that is refused for its token has not landed, so any call can be repeated. */
  private static <T> T withValidToken(ManagedChannel channel, Call<T> call) {
    for (int tried = 1; ; tried++) {
      try {
        return callOn(channel, call);
      } catch (ScopecastException e) {
        if (!SuppliedTokens.isRenewing(e) || tried == SuppliedTokens.MAX_REFUSALS) {
          throw e;
        }
      }
    }
  }

  private static <T> T callOn(ManagedChannel channel, Call<T> call) {
    Channels.retryNow(channel);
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
