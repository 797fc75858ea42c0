/** What all of Scopecast shares: its one error type, and the size of a number on the wire. */
@NullMarked
package io.scopecast.core;

import org.jspecify.annotations.NullMarked;
