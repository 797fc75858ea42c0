/** Files and URLs that are read again and again, GBFS among them. */
@NullMarked
package io.scopecast.sources.feed;

import org.jspecify.annotations.NullMarked;
