/**
 * What a follower of a table or a feed says to a data server. {@code admin_service.proto} has the
 * rules.
 */
@NullMarked
package io.scopecast.core.internal.follow;

import org.jspecify.annotations.NullMarked;
