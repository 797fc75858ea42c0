package io.scopecast.formats;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What a user says of a file, where the file itself does not. Null leaves the choice to the file.
 *
 * @param crs such as {@code EPSG:25830}
 * @param lonFirst whether a column of pairs has the longitude first
 * @param strict whether an unusable row refuses the whole file
 */
public record ReadOptions(
    @Nullable Charset encoding,
    @Nullable String crs,
    @Nullable String lonColumn,
    @Nullable String latColumn,
    @Nullable String idColumn,
    boolean lonFirst,
    @Nullable DateOrder dateOrder,
    boolean strict) {
  /** For a file that must speak for itself, and be whole. */
  public static final ReadOptions STRICT =
      new ReadOptions(null, null, null, null, null, false, null, true);

  /** How to read a date such as 01/02/2024. */
  public enum DateOrder {
    DMY,
    MDY
  }

  public ReadOptions {
    if ((lonColumn == null) != (latColumn == null)) {
      throw new IllegalArgumentException("--lon-column and --lat-column go together");
    }
  }
}
