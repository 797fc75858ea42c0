/** The messages and calls between clients, cells and data servers, free of any transport. */
@Internal
@NullMarked
package io.scopecast.core.protocol;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
