package io.scopecast.emulator;

import java.util.SortedMap;

/**
 * What a fleet has done so far.
 *
 * @param queries calls that were answered; polling would have sent as many requests
 * @param requests queries sent to a server
 * @param checks cached answers that a server was asked to confirm
 * @param refetches the requests that a reported change caused; {@code needlessRefetches}, those
 *     that brought the same answer and scope
 * @param wrong answers that differ from brute force at their revision
 * @param unverified answers at a revision whose data the emulator could not learn
 * @param failed calls that ended in an error
 * @param offlineMisses calls that a client without coverage could not answer from its cache
 * @param crossings queries that a handoff interrupted; {@code recrossings}, more than one
 * @param watchCrossings moves that changed a watched answer; {@code watchInHand}, without a wait
 * @param bytesDown the size of all gRPC messages received, reports included
 * @param geohash what a geohash cache would have done, by the number of characters
 */
public record Figures(
    int clients,
    long queries,
    long hits,
    long requests,
    long checks,
    long subscriptions,
    long refetches,
    long needlessRefetches,
    long handoffs,
    long wrong,
    long unverified,
    long failed,
    long edits,
    long invalidations,
    long resets,
    long disconnects,
    long offlineMisses,
    long crossings,
    long recrossings,
    long watchCrossings,
    long watchInHand,
    long bytesUp,
    long bytesDown,
    SortedMap<Integer, Figures.Baseline> geohash) {
  /** The cost of another way of answering the same queries. */
  public record Baseline(long requests, long wrong) {}
}
