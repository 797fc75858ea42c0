/** What every format reads into: rows, the account of one reading, and its limits. */
@NullMarked
package io.scopecast.formats.reading;

import org.jspecify.annotations.NullMarked;
