/** Cached answers, the version at which they are true, and the file that keeps them. */
@NullMarked
package io.scopecast.client.internal.cache;

import org.jspecify.annotations.NullMarked;
