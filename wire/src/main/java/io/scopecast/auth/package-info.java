/** How callers prove themselves to a server. */
@NullMarked
package io.scopecast.auth;

import org.jspecify.annotations.NullMarked;
