/** The one spatial index. */
@Internal
@NullMarked
package io.scopecast.core.index;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
