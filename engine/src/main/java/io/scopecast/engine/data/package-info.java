/** The logic of a data server: layers in step with a store, and the edits that change them. */
@NullMarked
package io.scopecast.engine.data;

import org.jspecify.annotations.NullMarked;
