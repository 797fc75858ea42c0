/** Invalidation reports: what changed between two revisions, told within a byte budget. */
@NullMarked
package io.scopecast.core.report;

import org.jspecify.annotations.NullMarked;
