/** The settings, clock and threads that the parts of a client share. */
@NullMarked
package io.scopecast.client.internal;

import org.jspecify.annotations.NullMarked;
