/** Immutable layers that answer queries with their scopes. */
@NullMarked
package io.scopecast.core.layer;

import org.jspecify.annotations.NullMarked;
