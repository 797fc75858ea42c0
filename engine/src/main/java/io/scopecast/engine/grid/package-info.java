/** Divides a space into cells, the service areas. */
@NullMarked
package io.scopecast.engine.grid;

import org.jspecify.annotations.NullMarked;
