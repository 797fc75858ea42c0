/** Immutable layers that answer queries with their scopes. */
@Internal
@NullMarked
package io.scopecast.core.layer;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
