/**
 * Carries the core's messages over gRPC. A codec's {@code decode} throws {@code
 * IllegalArgumentException} for a malformed message.
 */
@NullMarked
package io.scopecast.wire;

import org.jspecify.annotations.NullMarked;
