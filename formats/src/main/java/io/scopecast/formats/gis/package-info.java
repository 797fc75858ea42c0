/** Shapefiles and GeoPackages. */
@NullMarked
package io.scopecast.formats.gis;

import org.jspecify.annotations.NullMarked;
