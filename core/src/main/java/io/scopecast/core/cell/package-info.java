/** The logic of a cell service: it follows the log, broadcasts reports and relays queries. */
@NullMarked
package io.scopecast.core.cell;

import org.jspecify.annotations.NullMarked;
