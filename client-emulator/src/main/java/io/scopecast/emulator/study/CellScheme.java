package io.scopecast.emulator.study;

import io.scopecast.core.internal.Varint;
import io.scopecast.core.internal.cell.CellScope;
import io.scopecast.core.scope.LocationScheme;
import org.jspecify.annotations.Nullable;

/** The schemes of the 1999 study, with the bytes that each is charged. */
enum CellScheme {
  NSI(LocationScheme.NSI),
  /** One bit for every cell. */
  BVC(LocationScheme.BVC),
  /** The paper's assumed compression, to 0.4 of that. */
  BVC04(LocationScheme.BVC),
  /** The library's real compression. */
  BVC_RLE(LocationScheme.BVC),
  GBVC64(LocationScheme.GBVC),
  ISI(LocationScheme.ISI),
  /** Complete scopes at no cost. */
  OPTIMAL(LocationScheme.BVC),
  /** The library's default, whose location reports go out on entry only. */
  AUTO(LocationScheme.AUTO);

  /** A cell's id, a group's, a distribution's or a scope's. */
  static final int NUMBER_BYTES = 2;

  final LocationScheme scheme;

  CellScheme(LocationScheme scheme) {
    this.scheme = scheme;
  }

  int bytesOf(@Nullable CellScope scope, int cells) {
    if (scope instanceof CellScope.Bits bits) {
      return switch (this) {
        case BVC -> cells / 8;
        case BVC04 -> (int) Math.ceil(0.4 * cells / 8);
        case OPTIMAL -> 0;
        default -> bits.cells().runLengths().map(Varint::bytes).sum();
      };
    }
    if (scope instanceof CellScope.GroupBits) {
      return NUMBER_BYTES + Long.BYTES;
    }
    return scope == null ? 0 : 2 * NUMBER_BYTES;
  }
}
