/** Both services in one process, where the cell service calls the data server directly. */
@Internal
@NullMarked
package io.scopecast.standalone;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
