package io.scopecast.engine.cell;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.primitives.Ints;
import io.scopecast.core.Version;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.Border;
import io.scopecast.core.internal.index.Bounds;
import io.scopecast.core.internal.index.BoxTree;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.core.space.Vector;
import io.scopecast.engine.layer.ScopeMemory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Answers that came from a data server, found by query and place within a budget of bytes. Any
 * thread may use it.
 *
 * <p>An answer is filed under the tile in which it was asked for, and smaller scopes under smaller
 * tiles. Each tile's index therefore stays small, and neither a vast scope nor rebalancing slows
 * down a network thread.
 */
final class AnswerShelf {
  /**
   * The heights of tiles, as shares of the extent's. On the Earth they are 78 km, 5 km and 300 m.
   */
  private static final double[] TILE_SHARES = {0x1p-8, 0x1p-12, 0x1p-16};

  // What a decoded answer takes on the heap, beyond one that shares its features with a layer.
  private static final long ENTRY_BYTES = 400;
  private static final long PROPERTY_BYTES = 64;
  private static final long BORDER_BYTES = 80;
  private static final long POINT_BYTES = 32;

  private static final long TILE_BYTES = 400;

  /** A parsed list of short values takes this much for each character of its text. */
  private static final long QUERY_BYTES_PER_CHAR = 24;

  /** An answer, and the revisions at which it is known to be true. */
  static final class Entry implements BoxTree.Item {
    final int layerId;
    final ScopedAnswer answer;
    final Version trueFrom;
    volatile long trueUntil;
    private final Bounds bounds;

    private Entry(Space space, QueryReply reply) {
      this.layerId = reply.layerId();
      this.answer = reply.answer();
      this.trueFrom = reply.version();
      this.trueUntil = reply.version().revision();
      this.bounds = Bounds.of(answer.scope().bounds(space));
    }

    @Override
    public Bounds bounds() {
      return bounds;
    }

    private long bytes() {
      long bytes = ENTRY_BYTES + ScopeMemory.bytesOf(answer);
      for (Feature feature : answer.features()) {
        bytes += PROPERTY_BYTES * feature.properties().size();
      }
      for (Border border : answer.borders()) {
        bytes += BORDER_BYTES * (2L + border.paths().size()) + POINT_BYTES * border.size();
      }
      return bytes;
    }
  }

  private record Key(Query query, long tile) {}

  private record Filed(BoxTree<Entry> entries, long bytes) {}

  private final Space space;
  private final Cache<Key, Filed> tiles;

  AnswerShelf(Space space, long maxBytes) {
    this.space = space;
    this.tiles =
        CacheBuilder.newBuilder()
            .maximumWeight(maxBytes)
            .<Key, Filed>weigher((key, filed) -> Ints.saturatedCast(filed.bytes()))
            .build();
  }

  /** An answer whose scope holds the position, whatever its revision. */
  @Nullable Entry find(Query query, Position position) {
    for (int size = 0; size < TILE_SHARES.length; size++) {
      Filed filed = tiles.getIfPresent(keyOf(query, size, position));
      Entry entry = filed == null ? null : holding(filed, position);
      if (entry != null) {
        return entry;
      }
    }
    return null;
  }

  /** Files a reply in place of whatever was there for the position. */
  void put(Query query, Position position, QueryReply reply) {
    Entry entry = new Entry(space, reply);
    double share = (entry.bounds.maxY() - entry.bounds.minY()) / space.extent().height();
    int fitting = 0;
    while (fitting + 1 < TILE_SHARES.length && share < TILE_SHARES[fitting + 1] / 2) {
      fitting++;
    }
    for (int size = 0; size < TILE_SHARES.length; size++) {
      Entry added = size == fitting ? entry : null;
      tiles
          .asMap()
          .compute(
              keyOf(query, size, position),
              (key, filed) -> replaced(query, filed, position, added));
    }
  }

  private static @Nullable Filed replaced(
      Query query, @Nullable Filed before, Position position, @Nullable Entry added) {
    Filed filed = before;
    for (Entry old; filed != null && (old = holding(filed, position)) != null; ) {
      filed =
          new Filed(filed.entries().edited(List.of(old), List.of()), filed.bytes() - old.bytes());
    }
    if (added == null) {
      return filed;
    }
    // The key keeps the query, whose size is the caller's choice.
    return filed == null
        ? new Filed(
            BoxTree.of(List.of(added)),
            TILE_BYTES
                + QUERY_BYTES_PER_CHAR
                    * (query.filter().toString().length() + query.projection().toString().length())
                + added.bytes())
        : new Filed(
            filed.entries().edited(List.of(), List.of(added)), filed.bytes() + added.bytes());
  }

  private static @Nullable Entry holding(Filed filed, Position position) {
    return filed
        .entries()
        .findAt(
            new Vector(position.x(), position.y(), 0),
            entry -> entry.answer.scope().contains(position));
  }

  private Key keyOf(Query query, int size, Position position) {
    double side = TILE_SHARES[size] * space.extent().height();
    long column = (long) Math.floor(position.x() / side);
    long row = (long) Math.floor(position.y() / side);
    // The odd factor keeps the hashes of neighbouring tiles apart.
    return new Key(query, (((long) size << 60) + (column << 30) + row) * 0x9E3779B97F4A7C15L);
  }
}
