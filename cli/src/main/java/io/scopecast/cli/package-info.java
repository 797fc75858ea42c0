/** The {@code scopecast} command. */
@Internal
@NullMarked
package io.scopecast.cli;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
