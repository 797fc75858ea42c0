package io.scopecast.core.layer;

import java.util.Locale;

/** What a layer holds, which settles the queries that it answers. */
public enum LayerKind {
  POINTS,
  ZONES;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
