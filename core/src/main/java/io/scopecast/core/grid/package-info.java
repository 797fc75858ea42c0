/** Cells: the service areas into which a space is divided. */
@Internal
@NullMarked
package io.scopecast.core.grid;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
