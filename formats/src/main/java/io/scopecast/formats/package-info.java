/**
 * Reads and writes users' files. A file that cannot be read throws {@code IllegalArgumentException}
 * naming the file, the place and the cause.
 */
@NullMarked
package io.scopecast.formats;

import org.jspecify.annotations.NullMarked;
