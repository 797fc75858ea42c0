/** From files, archives and gzips to bytes and text. */
@NullMarked
package io.scopecast.formats.input;

import org.jspecify.annotations.NullMarked;
