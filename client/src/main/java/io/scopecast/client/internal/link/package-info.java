/** The connection to a cell service, and the subscription on it. */
@NullMarked
package io.scopecast.client.internal.link;

import org.jspecify.annotations.NullMarked;
