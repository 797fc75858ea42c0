/** GeoJSON, TopoJSON, and any JSON records that have coordinates. */
@NullMarked
package io.scopecast.formats.json;

import org.jspecify.annotations.NullMarked;
