/** From the notations of geometry to shapes on the Earth. */
@NullMarked
package io.scopecast.formats.shape;

import org.jspecify.annotations.NullMarked;
