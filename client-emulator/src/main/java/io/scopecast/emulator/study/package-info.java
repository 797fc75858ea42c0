/**
 * The papers' studies: the shipping client, cell and layer code in virtual time, under modelled
 * links.
 */
@Internal
@NullMarked
package io.scopecast.emulator.study;

import io.scopecast.core.Internal;
import org.jspecify.annotations.NullMarked;
