/** The {@code scopecast} command. */
@NullMarked
package io.scopecast.cli;

import org.jspecify.annotations.NullMarked;
