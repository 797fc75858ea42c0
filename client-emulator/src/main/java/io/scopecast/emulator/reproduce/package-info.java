/** Runs the papers' sweeps, holds their claims against the results, and writes the report. */
@Internal
@NullMarked
package io.scopecast.emulator.reproduce;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
