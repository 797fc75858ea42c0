/** What both services share: tokens, TLS, and limits for each connection. */
@NullMarked
package io.scopecast.serving;

import org.jspecify.annotations.NullMarked;
