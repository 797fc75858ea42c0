/** Valid scopes: the regions in which answers stay true. */
@NullMarked
package io.scopecast.core.scope;

import org.jspecify.annotations.NullMarked;
