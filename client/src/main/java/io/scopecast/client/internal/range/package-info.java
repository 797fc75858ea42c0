/** Range queries, answered from cached segments and what is fetched between them. */
@NullMarked
package io.scopecast.client.internal.range;

import org.jspecify.annotations.NullMarked;
