/** The serving side of gRPC, its tokens, and the connection between the services. */
@NullMarked
package io.scopecast.serverwire;

import org.jspecify.annotations.NullMarked;
