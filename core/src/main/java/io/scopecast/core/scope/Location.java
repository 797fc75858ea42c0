package io.scopecast.core.scope;

import io.scopecast.core.Internal;
import java.util.List;

/**
 * A location report: all that a client needs to tell whether a cached value holds in one cell.
 *
 * @param grid tells grids apart, since a cell's number means nothing in another; the S2 level
 * @param member the cell's place in its group
 * @param scopeNumbers the cell's scope in each distribution; empty unless the client asked
 */
@Internal
public record Location(int grid, int cell, int group, int member, List<ScopeNumber> scopeNumbers) {
  public Location {
    scopeNumbers = List.copyOf(scopeNumbers);
  }

  public Location with(List<ScopeNumber> numbers) {
    return new Location(grid, cell, group, member, numbers);
  }
}
