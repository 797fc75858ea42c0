package io.scopecast.core.report;

import io.scopecast.core.space.Box;
import java.util.List;

/** Where each layer may have changed. */
public interface ChangedPlaces {
  List<Box> in(int layerId);
}
