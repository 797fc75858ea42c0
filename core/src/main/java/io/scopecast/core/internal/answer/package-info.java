/** Answers with the limits of their truth, in space and under change. */
@NullMarked
package io.scopecast.core.internal.answer;

import org.jspecify.annotations.NullMarked;
