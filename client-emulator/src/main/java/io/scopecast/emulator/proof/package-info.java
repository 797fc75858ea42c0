/**
 * Runs the shipping replica, cell and client code through seeded faults in virtual time, and checks
 * each promise against the recorded history.
 */
@Internal
@NullMarked
package io.scopecast.emulator.proof;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
