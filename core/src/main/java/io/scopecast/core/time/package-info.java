/** Time as the logic sees it: injected, monotonic, and never a wall clock. */
@Internal
@NullMarked
package io.scopecast.core.time;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
