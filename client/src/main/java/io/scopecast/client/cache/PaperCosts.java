package io.scopecast.client.cache;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.scope.PolygonScope;
import io.scopecast.core.scope.Scope;
import java.util.List;

/**
 * The byte model of Zheng, Xu and Lee (2002), section 6: a feature has a fixed size, a corner is
 * two floats and a circle three, and nothing else counts but a policy's parameters.
 */
record PaperCosts(int dataSize, int floatSize, int paraSize) implements CacheCosts {
  @Override
  public long ofAnswer(List<Feature> features) {
    return (long) dataSize * features.size();
  }

  @Override
  public long ofScope(Scope scope) {
    return (long) floatSize
        * (scope instanceof PolygonScope polygon
            ? 2 * polygon.size()
            : scope instanceof CircleScope ? 3 : 2);
  }

  @Override
  public long ofCells(CellScope cells) {
    return 0;
  }

  @Override
  public long ofBorders(List<Border> borders) {
    return 2L * floatSize * borders.stream().mapToInt(Border::size).sum();
  }

  @Override
  public long ofParameter() {
    return paraSize;
  }

  @Override
  public long ofStatistics() {
    return Math.max(1, 2L * paraSize);
  }
}
