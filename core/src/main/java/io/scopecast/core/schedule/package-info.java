/** Shares each cell's downlink among the queries of roaming clients. */
@Internal
@NullMarked
package io.scopecast.core.schedule;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
