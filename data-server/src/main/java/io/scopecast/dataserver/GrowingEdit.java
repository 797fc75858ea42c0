package io.scopecast.dataserver;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.Patch;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.follow.Checkpoint;
import io.scopecast.v1.ChangeFeaturesRequest;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.wire.AdminCodec;
import io.scopecast.wire.FeatureCodec;
import io.scopecast.wire.FollowerCodec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An edit as the first message of an upload describes it.
 *
 * @param rest adds the features of a message to the edit
 */
record GrowingEdit<M>(Edit edit, @Nullable Checkpoint checkpoint, Consumer<M> rest) {
  static GrowingEdit<ImportLayerRequest> ofImport(ImportLayerRequest first) {
    List<Feature> features = new ArrayList<>();
    return new GrowingEdit<>(
        new Edit.Import(
            first.getLayer(),
            AdminCodec.decode(first.getKind()),
            AdminCodec.decodeOptional(first.getDistribution()),
            features),
        first.hasCheckpoint() ? FollowerCodec.decode(first.getCheckpoint()) : null,
        message -> features.addAll(FeatureCodec.decodeAll(message.getFeaturesList())));
  }

  static GrowingEdit<ChangeFeaturesRequest> ofChanges(ChangeFeaturesRequest first) {
    List<Feature> upserts = new ArrayList<>();
    List<String> deletes = new ArrayList<>();
    List<Patch> patches = new ArrayList<>();
    return new GrowingEdit<>(
        new Edit.Batch(
            first.getLayer(),
            upserts,
            deletes,
            patches,
            first.hasLifetimeMillis() ? Duration.ofMillis(first.getLifetimeMillis()) : null,
            first.hasUnchangedSince() ? Long.valueOf(first.getUnchangedSince()) : null),
        first.hasCheckpoint() ? FollowerCodec.decode(first.getCheckpoint()) : null,
        message -> {
          upserts.addAll(FeatureCodec.decodeAll(message.getUpsertsList()));
          deletes.addAll(message.getDeletesList());
          message.getPatchesList().forEach(patch -> patches.add(AdminCodec.decode(patch)));
        });
  }
}
