/** The logic of a data server: it validates edits, commits them, and answers from memory. */
@NullMarked
package io.scopecast.core.data;

import org.jspecify.annotations.NullMarked;
