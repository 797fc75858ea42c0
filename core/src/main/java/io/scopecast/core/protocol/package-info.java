/** The messages and calls between clients, cells and data servers, free of any transport. */
@NullMarked
package io.scopecast.core.protocol;

import org.jspecify.annotations.NullMarked;
