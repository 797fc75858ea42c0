/** Makes invalidation reports from the log, within a byte budget. */
@NullMarked
package io.scopecast.engine.report;

import org.jspecify.annotations.NullMarked;
