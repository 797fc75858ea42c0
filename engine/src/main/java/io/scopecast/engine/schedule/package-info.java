/** Queues answers on the limited downlinks of cells. */
@NullMarked
package io.scopecast.engine.schedule;

import org.jspecify.annotations.NullMarked;
