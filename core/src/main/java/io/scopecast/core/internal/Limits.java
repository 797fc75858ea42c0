package io.scopecast.core.internal;

/** The bounds on what a data server accepts. */
public final class Limits {
  public static final int MAX_LAYERS = 4_096;
  public static final int MAX_FEATURES_PER_LAYER = 5_000_000;
  public static final int MAX_ID_CHARS = 256;
  public static final int MAX_PROPERTIES = 512;

  /** For the names and values of one feature together. */
  public static final int MAX_PROPERTY_CHARS = 65_536;

  public static final int MAX_ZONE_VERTICES = 1_000_000;

  /** For a circle or a corridor. */
  public static final int MAX_ZONE_RADIUS_METERS = 5_000_000;

  public static final int MAX_LIFETIME_DAYS = 36_525;

  private Limits() {}
}
