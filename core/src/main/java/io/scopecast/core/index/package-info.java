/** The one spatial index. */
@NullMarked
package io.scopecast.core.index;

import org.jspecify.annotations.NullMarked;
