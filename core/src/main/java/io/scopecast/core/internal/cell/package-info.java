/** Cells, and the sets of them in which a value holds. */
@NullMarked
package io.scopecast.core.internal.cell;

import org.jspecify.annotations.NullMarked;
