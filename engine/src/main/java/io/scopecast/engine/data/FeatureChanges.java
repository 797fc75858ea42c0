package io.scopecast.engine.data;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.FeatureChange;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes what a commit did to each feature, so that cell services can judge it for views. */
final class FeatureChanges {
  // A commit beyond these is reported by its places alone. They bound the log's memory, and the
  // work of judging one commit for all views.
  private static final int MAX_FEATURES = 1_024;
  private static final int MAX_CHARS = 96 * 1_024;

  /** What a feature's two states take beside their text, and each property beside its own. */
  private static final int CHARS_PER_ITEM = 4;

  private static final int MAX_TILES_PER_FEATURE = 18;

  private FeatureChanges() {}

  /**
   * The change with its features, if they are few and small enough.
   *
   * @param stored the layer's features before the commit
   */
  static Change describe(
      Space space, Change change, Commit.Delta delta, Map<String, Feature> stored) {
    LayerKind kind = delta.layer().kind();
    if ((kind != LayerKind.POINTS && kind != LayerKind.ZONES)
        || change.cover().equals(Cover.EVERYWHERE)
        || delta.upserts().size() + delta.deletes().size() > MAX_FEATURES) {
      return change;
    }
    List<FeatureChange> features = new ArrayList<>();
    delta.upserts().forEach(after -> features.add(of(space, kind, stored.get(after.id()), after)));
    delta.deletes().forEach(id -> features.add(of(space, kind, stored.get(id), null)));
    long chars = features.stream().mapToLong(f -> chars(f.before()) + chars(f.after())).sum();
    return chars > MAX_CHARS
        ? change
        : new Change(change.layerId(), change.revision(), change.cover(), List.copyOf(features));
  }

  private static FeatureChange of(
      Space space, LayerKind kind, @Nullable Feature before, @Nullable Feature after) {
    List<Box> places =
        Features.footprint(
            space, kind, Stream.ofNullable(before).toList(), Stream.ofNullable(after).toList());
    return new FeatureChange(
        Cover.of(space, places, MAX_TILES_PER_FEATURE),
        before == null ? null : before.withShape(null),
        after == null ? null : after.withShape(null),
        before == null || after == null || hasMoved(kind, before, after));
  }

  private static boolean hasMoved(LayerKind kind, Feature before, Feature after) {
    return !Objects.equals(before.shape(), after.shape())
        || (kind == LayerKind.ZONES && Features.radiusOf(before) != Features.radiusOf(after));
  }

  private static long chars(@Nullable Feature feature) {
    return feature == null
        ? 0
        : Features.textLength(feature) + CHARS_PER_ITEM * (1L + feature.properties().size());
  }
}
