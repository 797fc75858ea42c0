/** GPX and KML. */
@NullMarked
package io.scopecast.formats.xml;

import org.jspecify.annotations.NullMarked;
