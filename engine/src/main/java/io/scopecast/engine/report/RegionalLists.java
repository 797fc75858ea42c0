package io.scopecast.engine.report;

import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Tile;
import io.scopecast.engine.log.ChangeTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Lists of all changes, for callers that name no interest. A list that fits its budget serves
 * everyone. One that must be blurred is made once for a region, which is as large as can be while
 * the list stays exact within it. Any thread may use this.
 */
final class RegionalLists {
  /** Each list may take the whole budget, so this is a few megabytes. */
  private static final int MAX_KEPT_LISTS = 2_048;

  /** A region may have one place for this many bytes of the budget. The rest go to its outside. */
  private static final int BYTES_PER_OWN_PLACE = 48;

  private record Span(long since, List<Long> stamps, int maxBytes) {}

  private record Key(Span span, long region) {}

  private record Made(ChangeList list, boolean exact) {}

  private final List<ChangeTree> layers;
  private final Map<Key, Made> made = new ConcurrentHashMap<>();

  RegionalLists(List<ChangeTree> layers) {
    this.layers = layers;
  }

  /**
   * The lists of what changed after {@code since}.
   *
   * @param stamps the revisions to which those of the changes are rounded up, in order. The last is
   *     the lists' own.
   */
  Lists between(long since, List<Long> stamps, int maxBytes) {
    return new Lists(new Span(since, stamps, maxBytes));
  }

  /** The lists of one span of revisions. */
  final class Lists {
    private final Span span;
    private final List<Outline.Source> sources = new ArrayList<>();
    private final Made whole;

    private Lists(Span span) {
      this.span = span;
      for (int id = 0; id < layers.size() && span.since() < revision(); id++) {
        if (layers.get(id).latest() > span.since()) {
          sources.add(new Outline.Source(id, layers.get(id)));
        }
      }
      this.whole = in(Tile.ROOT);
    }

    /** The list that blurs nothing, or null if that is beyond the budget. */
    @Nullable ChangeList exact() {
      return whole.exact() ? whole.list() : null;
    }

    ChangeList around(long focus) {
      return whole.exact() ? whole.list() : in(regionOf(focus)).list();
    }

    private long regionOf(long focus) {
      int level = 0;
      while (level < Tile.level(focus) && isCrowded(Tile.ancestor(focus, level))) {
        level++;
      }
      return Tile.ancestor(focus, level);
    }

    private boolean isCrowded(long tile) {
      Cover region = Cover.of(LongStream.of(tile));
      int room = 1 + span.maxBytes() / BYTES_PER_OWN_PLACE;
      for (int i = 0; i < sources.size() && room > 0; i++) {
        room -= sources.get(i).tree().within(region, span.since()).count(span.since(), room);
      }
      return room == 0;
    }

    private Made in(long region) {
      if (made.size() >= MAX_KEPT_LISTS) {
        made.clear();
      }
      return made.computeIfAbsent(new Key(span, region), key -> make(region));
    }

    private Made make(long region) {
      int forStamps =
          Math.min(span.maxBytes() / 4, (span.stamps().size() - 1) * ChangeList.BYTES_PER_CHANGE);
      Outline outline = new Outline(sources, span.since(), region, span.maxBytes() - forStamps);
      return new Made(outline.list(revision(), this::stamp, span.maxBytes()), outline.isExact());
    }

    private long stamp(long changedAt) {
      for (long stamp : span.stamps()) {
        if (stamp >= changedAt) {
          return stamp;
        }
      }
      return revision();
    }

    private long revision() {
      return span.stamps().get(span.stamps().size() - 1);
    }
  }
}
