package io.scopecast.core.space;

import io.scopecast.core.Internal;
import java.util.List;

/** The place that a feature takes up. */
public sealed interface Shape permits Position, Line, Area, CellIds {
  /** Boxes that together hold the shape, one for each of its parts. */
  List<Box> boxes();

  /** Whatever depends on the kind of shape. The compiler names each one that lacks a new kind. */
  @Internal
  interface Visitor<R> {
    R point(Position point);

    R line(Line line);

    R area(Area area);

    R cells(CellIds cells);
  }

  @Internal
  <R> R accept(Visitor<R> visitor);
}
