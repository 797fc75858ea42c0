package io.scopecast.engine.layer;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values of a cell-value layer. Where each holds is for a {@link Distribution} to say. */
public final class ValueTable implements LayerIndex {
  private final Map<String, Feature> byScope;

  ValueTable(Map<String, Feature> byScope) {
    this.byScope = byScope;
  }

  /** The value of a scope, if it has one. */
  List<Feature> valueOf(@Nullable String scopeId) {
    Feature value = scopeId == null ? null : byScope.get(scopeId);
    return value == null ? List.of() : List.of(value);
  }

  @Override
  public LayerKind kind() {
    return LayerKind.VALUES;
  }

  @Override
  public List<Feature> features() {
    return List.copyOf(byScope.values());
  }

  @Override
  public ScopedAnswer answer(Query query, Position position, Effort effort) {
    throw mismatch(query);
  }

  @Override
  public LayerIndex edited(List<Feature> removed, List<Feature> added) {
    Map<String, Feature> next = new HashMap<>(byScope);
    removed.forEach(feature -> next.remove(feature.id()));
    added.forEach(feature -> next.put(feature.id(), feature));
    return new ValueTable(next);
  }
}
