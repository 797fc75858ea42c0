/** The one ordered log of where things changed, and the histories that it belongs to. */
@NullMarked
package io.scopecast.engine.log;

import org.jspecify.annotations.NullMarked;
