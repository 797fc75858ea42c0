/** Time as the logic sees it: injected, monotonic, and never a wall clock. */
@NullMarked
package io.scopecast.core.internal.time;

import org.jspecify.annotations.NullMarked;
