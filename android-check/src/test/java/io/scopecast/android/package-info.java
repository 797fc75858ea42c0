/** Holds the client, with an Android application's dependencies, against what Android 8 has. */
@NullMarked
package io.scopecast.android;

import org.jspecify.annotations.NullMarked;
