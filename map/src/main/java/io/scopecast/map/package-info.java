/** The live map: its page, and the few routes that only that page and the emulator use. */
@NullMarked
package io.scopecast.map;

import org.jspecify.annotations.NullMarked;
