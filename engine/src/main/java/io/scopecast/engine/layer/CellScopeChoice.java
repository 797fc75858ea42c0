package io.scopecast.engine.layer;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Features;
import io.scopecast.core.internal.Varint;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.cell.CellSet;
import io.scopecast.core.internal.cell.LocationReport;
import io.scopecast.core.internal.cell.ScopeNumber;
import io.scopecast.core.scope.LocationScheme;
import io.scopecast.engine.grid.CellGrid;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The ways to tell a client in which cells a value holds.
 *
 * @param location the cell that was asked about
 * @param cells all cells of its scope
 */
record CellScopeChoice(CellGrid grid, LocationReport location, CellSet cells, ScopeNumber number) {
  /** Keeps a bit vector to about 2 kB. The cells that it leaves out merely miss. */
  private static final int MAX_RUNS = 512;

  /** What a request and its answer take on the wire, beside the value and its cell scope. */
  private static final int EXCHANGE_BYTES = 190;

  /** No client is taken to hold one value through more handoffs than this. */
  private static final int MAX_HANDOFFS = 64;

  @Nullable CellScope by(LocationScheme scheme, List<Feature> value, int reportBytes) {
    return switch (scheme) {
      case BVC -> bits();
      case GBVC -> groupBits();
      case ISI -> new CellScope.Numbered(grid.tag(), number);
      case NSI -> null;
      case AUTO -> by(cheapest(value, reportBytes), value, reportBytes);
    };
  }

  /**
   * The scheme that takes the fewest bytes to carry a client across the scope. BVC pays once for a
   * large vector, GBVC for another exchange in each further group, and ISI for a location report in
   * each cell.
   */
  private LocationScheme cheapest(List<Feature> value, int reportBytes) {
    CellSet near = bits().cells();
    double handoffs = Math.min(MAX_HANDOFFS, Math.sqrt(near.size()));
    double groups = Math.min(handoffs, Math.sqrt(groupsOf(near)));
    double exchange = EXCHANGE_BYTES + value.stream().mapToInt(Features::textLength).sum();
    double bvc = near.runLengths().map(Varint::bytes).sum();
    double gbvc = groups * (Varint.bytes(location.group()) + Long.BYTES) + (groups - 1) * exchange;
    double isi = number.bytes() + handoffs * reportBytes;
    if (bvc <= Math.min(gbvc, isi)) {
      return LocationScheme.BVC;
    }
    return gbvc <= isi ? LocationScheme.GBVC : LocationScheme.ISI;
  }

  private CellScope.Bits bits() {
    return new CellScope.Bits(grid.tag(), cells.around(location.cell(), MAX_RUNS));
  }

  private CellScope groupBits() {
    int first = location.cell() - location.member();
    long members = 0;
    for (int member = 0; member < grid.groupSize(); member++) {
      members |= cells.contains(first + member) ? 1L << member : 0;
    }
    return new CellScope.GroupBits(grid.tag(), location.group(), members);
  }

  private int groupsOf(CellSet set) {
    int count = 0;
    int counted = -1;
    for (int run = 0; run < set.runs(); run++) {
      int last = (set.end(run) - 1) / grid.groupSize();
      count += last - Math.max(counted, set.start(run) / grid.groupSize() - 1);
      counted = last;
    }
    return count;
  }
}
