/** Cells: the service areas into which a space is divided. */
@NullMarked
package io.scopecast.core.grid;

import org.jspecify.annotations.NullMarked;
