/** The Scopecast client library. Start at {@link io.scopecast.client.Scopecast}. */
@NullMarked
package io.scopecast.client;

import org.jspecify.annotations.NullMarked;
