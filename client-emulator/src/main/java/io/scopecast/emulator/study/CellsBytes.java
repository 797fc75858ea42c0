package io.scopecast.emulator.study;

import io.scopecast.client.cache.CacheCosts;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.scope.Scope;
import io.scopecast.engine.protocol.MessageSizes;
import java.util.List;

/** What messages and cached items weigh in the 1999 study. */
record CellsBytes(CellScheme scheme, int cells, int distributions, int itemBytes)
    implements MessageSizes, CacheCosts {
  /** A report's timestamp, and each item's id and timestamp in it. */
  private static final int TIMESTAMP_BYTES = 4;

  @Override
  public int of(QueryReply reply) {
    return itemBytes + scheme.bytesOf(reply.answer().cells(), cells);
  }

  @Override
  public int of(Notice notice) {
    // The paper broadcasts the location report with every invalidation report.
    if (notice instanceof Notice.Report report) {
      return TIMESTAMP_BYTES
          + bytesOf(report.invalidation())
          + CellScheme.NUMBER_BYTES * (scheme == CellScheme.ISI ? 1 + distributions : 1);
    }
    if (notice instanceof Notice.Welcome welcome) {
      int numbers = scheme == CellScheme.AUTO ? welcome.location().scopeNumbers().size() : 0;
      return bytesOf(welcome.report().invalidation()) + CellScheme.NUMBER_BYTES * numbers;
    }
    return 0;
  }

  private static int bytesOf(Invalidation invalidation) {
    return invalidation instanceof ChangeList list
        ? list.changes().size() * (CellScheme.NUMBER_BYTES + TIMESTAMP_BYTES)
        : invalidation.bytes();
  }

  @Override
  public long ofAnswer(List<Feature> features) {
    return itemBytes;
  }

  @Override
  public long ofScope(Scope scope) {
    return 0;
  }

  @Override
  public long ofCells(CellScope scope) {
    return scheme.bytesOf(scope, cells);
  }

  @Override
  public long ofBorders(List<Border> borders) {
    return 0;
  }

  @Override
  public long ofParameter() {
    return 0;
  }

  @Override
  public long ofStatistics() {
    return 1;
  }
}
