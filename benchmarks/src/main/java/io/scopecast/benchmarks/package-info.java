/** Speed, as ratios to a peer in the same run. */
@NullMarked
package io.scopecast.benchmarks;

import org.jspecify.annotations.NullMarked;
