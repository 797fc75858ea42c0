/**
 * What a client's cache can be told: how to store scopes, what to evict, and how to count bytes.
 */
@NullMarked
package io.scopecast.client.cache;

import org.jspecify.annotations.NullMarked;
