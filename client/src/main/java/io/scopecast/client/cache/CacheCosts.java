package io.scopecast.client.cache;

import io.scopecast.core.Internal;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.scope.Scope;
import java.util.List;

/** Says how many bytes each thing in a cache takes. */
@Internal
public interface CacheCosts {
  /** What the Java heap spends: on a 64-bit JVM with compressed references. */
  static CacheCosts heap() {
    return new HeapCosts();
  }

  /** The papers' model: so many bytes for a feature, for a coordinate, and for a parameter. */
  static CacheCosts paper(int dataSize, int floatSize, int paraSize) {
    return new PaperCosts(dataSize, floatSize, paraSize);
  }

  /** An answer's features, and all that any entry needs beside its scope. */
  long ofAnswer(List<Feature> features);

  long ofScope(Scope scope);

  long ofCells(CellScope cells);

  long ofBorders(List<Border> borders);

  /** One number: a policy's parameter, or the reference to a shared scope. */
  long ofParameter();

  /** One record of access statistics. */
  long ofStatistics();
}
