/** The messages and calls between clients and cells, free of any transport. */
@NullMarked
package io.scopecast.core.internal.protocol;

import org.jspecify.annotations.NullMarked;
