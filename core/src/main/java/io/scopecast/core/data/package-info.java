/** The logic of a data server: it validates edits, commits them, and answers from memory. */
@Internal
@NullMarked
package io.scopecast.core.data;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
