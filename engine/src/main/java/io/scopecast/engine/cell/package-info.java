/** The logic of a cell service: it follows the log, sends reports and relays queries. */
@NullMarked
package io.scopecast.engine.cell;

import org.jspecify.annotations.NullMarked;
