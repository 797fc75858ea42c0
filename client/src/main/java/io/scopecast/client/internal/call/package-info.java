/** Calls and watches, which are answered from the cache or over the link. */
@NullMarked
package io.scopecast.client.internal.call;

import org.jspecify.annotations.NullMarked;
