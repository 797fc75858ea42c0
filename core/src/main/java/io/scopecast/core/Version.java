package io.scopecast.core;

/**
 * One state of the data.
 *
 * @param epoch names a history; revisions of different epochs do not compare
 * @param revision the number of commits in that history
 */
public record Version(long epoch, long revision) {}
