/** The cell service: a cell host behind gRPC. */
@Internal
@NullMarked
package io.scopecast.cellservice;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
