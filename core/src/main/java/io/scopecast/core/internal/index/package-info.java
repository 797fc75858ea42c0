/** An immutable spatial index. */
@NullMarked
package io.scopecast.core.internal.index;

import org.jspecify.annotations.NullMarked;
