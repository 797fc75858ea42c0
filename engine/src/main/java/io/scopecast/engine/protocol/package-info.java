/** What cell services need of data servers and of the wire, free of any transport. */
@NullMarked
package io.scopecast.engine.protocol;

import org.jspecify.annotations.NullMarked;
