package io.scopecast.sources.postgres;

/**
 * One column of a table.
 *
 * @param type the name of its type; for a domain, that of the type beneath, and for an array, that
 *     of its elements
 * @param declared its type as it was written, such as {@code geometry(Point,4326)}
 * @param version changes whenever the column is altered, which may rewrite its values
 */
record Column(
    String name,
    String type,
    String typeSchema,
    boolean isArray,
    String declared,
    boolean isGenerated,
    String version) {
  boolean isSpatial() {
    return type.equals("geometry") || type.equals("geography");
  }

  boolean canBeProperty() {
    return !isSpatial() && !type.equals("bytea") && !type.equals("raster");
  }
}
