/** Drives fleets of real clients, and holds every answer against brute force. */
@Internal
@NullMarked
package io.scopecast.emulator;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
