/** Algorithms on polygons and scopes. */
@NullMarked
package io.scopecast.core.internal.geometry;

import org.jspecify.annotations.NullMarked;
