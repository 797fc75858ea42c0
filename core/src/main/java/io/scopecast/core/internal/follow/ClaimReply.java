package io.scopecast.core.internal.follow;

/**
 * The outcome of a {@link Claim}.
 *
 * @param source that of whoever holds the layer
 */
public record ClaimReply(boolean held, String source, String checkpoint) {}
