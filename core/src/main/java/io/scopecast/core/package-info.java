/** The one error type that all of Scopecast shares. */
@NullMarked
package io.scopecast.core;

import org.jspecify.annotations.NullMarked;
