/** The indexes of layers, which answer queries with their scopes. */
@NullMarked
package io.scopecast.engine.layer;

import org.jspecify.annotations.NullMarked;
