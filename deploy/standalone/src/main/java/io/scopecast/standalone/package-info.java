/** Both services in one process, where the cell service calls the data server directly. */
@NullMarked
package io.scopecast.standalone;

import org.jspecify.annotations.NullMarked;
