/** Layers as their writers see them: edits, and what comes of them. */
@NullMarked
package io.scopecast.core.admin;

import org.jspecify.annotations.NullMarked;
