/** The definition of a right answer. */
@NullMarked
package io.scopecast.core.oracle;

import org.jspecify.annotations.NullMarked;
