package io.scopecast.formats.reading;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What a user says of a file, where the file itself does not. Null leaves the choice to the file.
 *
 * @param crs such as {@code EPSG:25830}
 * @param pairOrder which coordinate comes first in a column of pairs
 * @param strict whether an unusable row refuses the whole file
 * @param sourceLayer which of several layers or sheets to read
 * @param asPoints whether each polygon or line stands for a point within it
 */
public record ReadOptions(
    @Nullable Charset encoding,
    @Nullable String crs,
    @Nullable String lonColumn,
    @Nullable String latColumn,
    @Nullable String idColumn,
    @Nullable PairOrder pairOrder,
    @Nullable DateOrder dateOrder,
    boolean strict,
    @Nullable String sourceLayer,
    boolean asPoints) {
  /** For a file that must speak for itself, and be whole. */
  public static final ReadOptions STRICT = none(null, true);

  public enum PairOrder {
    LON_LAT,
    LAT_LON
  }

  /** How to read a date such as 01/02/2024. */
  public enum DateOrder {
    DMY,
    MDY
  }

  /** For a file that speaks for itself, but perhaps for its dates. */
  public static ReadOptions none(@Nullable DateOrder dateOrder, boolean strict) {
    return new ReadOptions(null, null, null, null, null, null, dateOrder, strict, null, false);
  }

  public ReadOptions withIdColumn(String name) {
    return new ReadOptions(
        encoding,
        crs,
        lonColumn,
        latColumn,
        name,
        pairOrder,
        dateOrder,
        strict,
        sourceLayer,
        asPoints);
  }

  public ReadOptions {
    if ((lonColumn == null) != (latColumn == null)) {
      throw new IllegalArgumentException("--lon-column and --lat-column go together");
    }
  }
}
