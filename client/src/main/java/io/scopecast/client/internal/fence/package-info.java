/** Decides a geofence's events from fixes and borders. It asks no server, and reads no clock. */
@NullMarked
package io.scopecast.client.internal.fence;

import org.jspecify.annotations.NullMarked;
