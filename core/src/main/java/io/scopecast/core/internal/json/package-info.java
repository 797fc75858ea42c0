/** Reads the lists and objects that properties hold as JSON text. */
@NullMarked
package io.scopecast.core.internal.json;

import org.jspecify.annotations.NullMarked;
