package io.scopecast.core.internal.cell;

import io.scopecast.core.scope.LocationScheme;

/** The cells in which a cell value holds, in one of the forms of {@link LocationScheme}. */
public sealed interface CellScope {
  /** As in {@link LocationReport#grid}. */
  int grid();

  LocationScheme scheme();

  /** Whether the value holds in a cell, which is checked when the value is wanted. */
  boolean holdsIn(LocationReport location);

  /** BVC. */
  record Bits(int grid, CellSet cells) implements CellScope {
    @Override
    public LocationScheme scheme() {
      return LocationScheme.BVC;
    }

    @Override
    public boolean holdsIn(LocationReport location) {
      return location.grid() == grid && cells.contains(location.cell());
    }
  }

  /** GBVC. Bit {@code i} of {@code members}, from the lowest, stands for member {@code i}. */
  record GroupBits(int grid, int group, long members) implements CellScope {
    @Override
    public LocationScheme scheme() {
      return LocationScheme.GBVC;
    }

    @Override
    public boolean holdsIn(LocationReport location) {
      return location.grid() == grid
          && location.group() == group
          && ((members >>> location.member()) & 1) != 0;
    }
  }

  /** ISI. */
  record Numbered(int grid, ScopeNumber scope) implements CellScope {
    @Override
    public LocationScheme scheme() {
      return LocationScheme.ISI;
    }

    @Override
    public boolean holdsIn(LocationReport location) {
      return location.grid() == grid && location.scopeNumbers().contains(scope);
    }
  }
}
