/** Shares each cell's downlink among the queries of roaming clients. */
@NullMarked
package io.scopecast.core.schedule;

import org.jspecify.annotations.NullMarked;
