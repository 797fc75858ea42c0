/** The live map: its page, and the few routes that only that page and the emulator use. */
@Internal
@NullMarked
package io.scopecast.map;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
