/** Brute force and virtual time, which tests and simulations hold the product against. */
@NullMarked
package io.scopecast.testkit;

import org.jspecify.annotations.NullMarked;
