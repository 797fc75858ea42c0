/** Drives fleets of real clients, and holds every answer against brute force. */
@NullMarked
package io.scopecast.emulator;

import org.jspecify.annotations.NullMarked;
