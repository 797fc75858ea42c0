/** The cell service: a cell host behind gRPC. */
@NullMarked
package io.scopecast.cellservice;

import org.jspecify.annotations.NullMarked;
