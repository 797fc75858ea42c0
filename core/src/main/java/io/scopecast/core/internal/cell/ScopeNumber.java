package io.scopecast.core.internal.cell;

import io.scopecast.core.internal.Varint;

/**
 * Names one scope of one distribution. Every change to a distribution may renumber its scopes, so a
 * number means something only together with the revision of that change.
 *
 * @param number from 1; zero stands for the cells that are in no scope
 */
public record ScopeNumber(int distributionId, long numberedAt, int number) {
  /** The size on the wire. */
  public int bytes() {
    return 5 + Varint.bytes(distributionId) + Varint.bytes(numberedAt) + Varint.bytes(number);
  }
}
