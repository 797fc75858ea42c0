/** Keeps a layer equal to a source that changes. This package has what all sources share. */
@NullMarked
package io.scopecast.sources;

import org.jspecify.annotations.NullMarked;
