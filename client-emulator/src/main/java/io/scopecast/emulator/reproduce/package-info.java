/** Runs the papers' sweeps, holds their claims against the results, and writes the report. */
@NullMarked
package io.scopecast.emulator.reproduce;

import org.jspecify.annotations.NullMarked;
