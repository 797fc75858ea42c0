package io.scopecast.wire;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.admin.EditResult;
import io.scopecast.core.admin.LayerInfo;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.admin.Patch;
import io.scopecast.v1.WriteResponse;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Layers and the outcome of writes on the wire. */
public final class AdminCodec {
  private static final String KIND_PREFIX = "LAYER_KIND_";

  private AdminCodec() {}

  public static io.scopecast.v1.LayerKind encode(LayerKind kind) {
    return io.scopecast.v1.LayerKind.valueOf(KIND_PREFIX + kind.name());
  }

  public static io.scopecast.v1.Layer encode(LayerInfo layer) {
    var message =
        io.scopecast.v1.Layer.newBuilder()
            .setId(layer.id())
            .setName(layer.name())
            .setKind(encode(layer.kind()))
            .setDistribution(requireNonNullElse(layer.distribution(), ""))
            .setFeatureCount(layer.size())
            .setRevision(layer.revision())
            .addAllProperties(layer.properties());
    if (layer.following() != null) {
      message.setFollowing(FollowerCodec.encode(layer.following()));
    }
    return message.build();
  }

  public static io.scopecast.v1.Patch encode(Patch patch) {
    return io.scopecast.v1.Patch.newBuilder()
        .setChanges(FeatureCodec.encode(patch.changes()))
        .addAllRemoved(patch.removed())
        .build();
  }

  public static WriteResponse encode(EditResult result) {
    return WriteResponse.newBuilder()
        .setVersion(LogCodec.encode(result.version()))
        .setUpserted(result.upserted())
        .setDeleted(result.deleted())
        .addAllWarnings(result.warnings())
        .build();
  }

  public static LayerKind decode(io.scopecast.v1.LayerKind kind) {
    return Arrays.stream(LayerKind.values())
        .filter(known -> encode(known) == kind)
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException("kind must name a kind of layer, not " + kind));
  }

  public static LayerInfo decode(io.scopecast.v1.Layer layer) {
    return new LayerInfo(
        layer.getId(),
        layer.getName(),
        decode(layer.getKind()),
        decodeOptional(layer.getDistribution()),
        layer.getFeatureCount(),
        layer.getRevision(),
        List.copyOf(layer.getPropertiesList()),
        layer.hasFollowing() ? FollowerCodec.decode(layer.getFollowing()) : null);
  }

  public static Patch decode(io.scopecast.v1.Patch patch) {
    return new Patch(FeatureCodec.decode(patch.getChanges()), patch.getRemovedList());
  }

  public static EditResult decode(WriteResponse response) {
    return new EditResult(
        LogCodec.decode(response.getVersion()),
        response.getUpserted(),
        response.getDeleted(),
        List.copyOf(response.getWarningsList()));
  }

  /** An unset string reads as empty. */
  public static @Nullable String decodeOptional(String text) {
    return text.isEmpty() ? null : text;
  }
}
