/** Invalidation reports: what changed between two revisions, told within a byte budget. */
@Internal
@NullMarked
package io.scopecast.core.report;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
