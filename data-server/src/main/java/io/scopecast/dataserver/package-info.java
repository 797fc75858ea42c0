/** The data server: a replica on a SQL store, behind gRPC. */
@Internal
@NullMarked
package io.scopecast.dataserver;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
