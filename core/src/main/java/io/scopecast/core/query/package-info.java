/** What clients ask, and what they get back. */
@NullMarked
package io.scopecast.core.query;

import org.jspecify.annotations.NullMarked;
