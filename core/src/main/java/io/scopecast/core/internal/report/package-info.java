/** The forms of invalidation reports, and the interests that limit them. */
@NullMarked
package io.scopecast.core.internal.report;

import org.jspecify.annotations.NullMarked;
