package io.scopecast.formats;

import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Shape;
import java.util.Map;

/**
 * Something with coordinates, in a file of any format.
 *
 * @param id as the file has it: it may be empty, or repeated
 */
record Row(long line, String id, Shape shape, Map<String, Value> properties) {}
