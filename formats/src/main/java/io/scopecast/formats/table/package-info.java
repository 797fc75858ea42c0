/** Rows under a header, in CSV or a workbook, and what their columns mean. */
@NullMarked
package io.scopecast.formats.table;

import org.jspecify.annotations.NullMarked;
