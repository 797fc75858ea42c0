/** The one ordered log of where things changed, and the histories that it belongs to. */
@Internal
@NullMarked
package io.scopecast.core.log;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
