package io.scopecast.core.scope;

import java.util.Locale;

/**
 * How a cached cell value says in which other cells it holds. The schemes are those of Xu, Tang,
 * Lee and Hu, "Cache Coherency in Location-Dependent Information Services for Mobile Environment",
 * section 3.2.
 */
public enum LocationScheme {
  /** The server picks, for each answer, whichever of the next three costs the fewest bytes. */
  AUTO,
  /** A compressed bit vector over all cells. */
  BVC,
  /** A bit vector over the cells of one group. */
  GBVC,
  /** A scope number, to be matched against each cell's location report. */
  ISI,
  /** Nothing: the client drops its whole cache on every handoff. This is the baseline. */
  NSI;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
