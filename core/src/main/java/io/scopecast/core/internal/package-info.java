/** Limits and small measures that all modules share. No package under this one is API. */
@NullMarked
package io.scopecast.core.internal;

import org.jspecify.annotations.NullMarked;
