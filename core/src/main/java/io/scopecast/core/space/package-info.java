/** Where things are: positions, boxes and areas, on the Earth or on a plane. */
@NullMarked
package io.scopecast.core.space;

import org.jspecify.annotations.NullMarked;
