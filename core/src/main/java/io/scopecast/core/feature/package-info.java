/** The members of a layer, and their typed properties. */
@NullMarked
package io.scopecast.core.feature;

import org.jspecify.annotations.NullMarked;
