/** The definition of a right answer. */
@Internal
@NullMarked
package io.scopecast.core.oracle;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
