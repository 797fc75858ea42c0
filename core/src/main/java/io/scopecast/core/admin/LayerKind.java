package io.scopecast.core.admin;

import java.util.Locale;

/** What a layer holds, which settles the queries that it answers. */
public enum LayerKind {
  POINTS,
  ZONES,
  /** One value for each scope of a distribution: a feature with the scope's id, and no shape. */
  VALUES,
  /** A scope distribution, which layers of values share. Each feature claims a set of cells. */
  SCOPES;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
