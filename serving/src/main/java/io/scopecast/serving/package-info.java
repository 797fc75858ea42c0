/** What both services share: tokens, TLS, and limits for each connection. */
@Internal
@NullMarked
package io.scopecast.serving;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
