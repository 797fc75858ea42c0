/** The logic of a cell service: it follows the log, broadcasts reports and relays queries. */
@Internal
@NullMarked
package io.scopecast.core.cell;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
