/**
 * Runs the shipping replica, cell and client code through seeded faults in virtual time, and checks
 * each promise against the recorded history.
 */
@NullMarked
package io.scopecast.emulator.proof;

import org.jspecify.annotations.NullMarked;
