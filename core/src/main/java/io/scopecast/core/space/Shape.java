package io.scopecast.core.space;

import java.util.List;

/** The place that a feature takes up. */
public sealed interface Shape permits Position, Area, CellIds {
  /** Boxes that together hold the shape, one for each of its parts. */
  List<Box> boxes();
}
