package io.scopecast.core.internal.cell;

import java.util.List;

/**
 * A location report: all that a client needs to tell whether a cached value holds in one cell.
 *
 * @param grid tells grids apart, since a cell's number means nothing in another; the S2 level
 * @param member the cell's place in its group
 * @param scopeNumbers the cell's scope in each distribution; empty unless the client asked
 */
public record LocationReport(
    int grid, int cell, int group, int member, List<ScopeNumber> scopeNumbers) {
  public LocationReport {
    scopeNumbers = List.copyOf(scopeNumbers);
  }

  public LocationReport with(List<ScopeNumber> numbers) {
    return new LocationReport(grid, cell, group, member, numbers);
  }
}
