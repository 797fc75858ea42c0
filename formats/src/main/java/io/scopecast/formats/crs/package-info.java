/** Turns coordinates in a named or described system into WGS 84 longitudes and latitudes. */
@NullMarked
package io.scopecast.formats.crs;

import org.jspecify.annotations.NullMarked;
