/**
 * Carries the core's messages over gRPC. A codec's {@code decode} throws {@code
 * IllegalArgumentException} for a malformed message.
 */
@Internal
@NullMarked
package io.scopecast.wire;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
