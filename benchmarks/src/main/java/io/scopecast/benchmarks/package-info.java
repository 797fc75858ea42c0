/** Speed, as ratios to a peer in the same run. */
@Internal
@NullMarked
package io.scopecast.benchmarks;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
