/**
 * The papers' studies: the shipping client, cell and layer code in virtual time, under modelled
 * links.
 */
@NullMarked
package io.scopecast.emulator.study;

import org.jspecify.annotations.NullMarked;
