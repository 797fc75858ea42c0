/**
 * Reads and writes users' files. A file that cannot be read throws {@code IllegalArgumentException}
 * naming the file, the place and the cause.
 */
@Internal
@NullMarked
package io.scopecast.formats;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
