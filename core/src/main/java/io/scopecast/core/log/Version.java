package io.scopecast.core.log;

/**
 * One state of the data.
 *
 * @param epoch names a history; revisions of different epochs compare only through a {@link
 *     Lineage}
 * @param revision the number of commits in that history
 */
public record Version(long epoch, long revision) {}
