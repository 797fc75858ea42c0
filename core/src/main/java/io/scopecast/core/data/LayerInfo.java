package io.scopecast.core.data;

import io.scopecast.core.layer.LayerKind;

/**
 * Describes a layer.
 *
 * @param id how reports name it; once it is dropped, a new layer may take its id
 * @param revision when it last changed
 */
public record LayerInfo(int id, String name, LayerKind kind, int size, long revision) {}
