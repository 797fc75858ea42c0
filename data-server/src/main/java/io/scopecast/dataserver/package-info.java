/** The data server: a replica on a SQL store, behind gRPC. */
@NullMarked
package io.scopecast.dataserver;

import org.jspecify.annotations.NullMarked;
