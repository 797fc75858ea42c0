package io.scopecast.emulator;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Position;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The usual alternative, for comparison: one client's cache that reuses the first answer it got
 * anywhere in a geohash cell, and hears of no changes.
 */
public final class GeohashCache {
  /** The lengths of geohash with which Scopecast is compared. */
  public static final List<Integer> LENGTHS = List.of(5, 6);

  private static final int MAX_ENTRIES = 10_000;
  private static final int BITS_PER_CHARACTER = 5;

  public enum Outcome {
    REQUEST,
    RIGHT,
    WRONG
  }

  private record Key(Query query, long column, long row) {}

  private final int lonBits;
  private final int latBits;
  private final Map<Key, List<Feature>> answers = new LinkedHashMap<>();

  public GeohashCache(int characters) {
    latBits = characters * BITS_PER_CHARACTER / 2;
    lonBits = characters * BITS_PER_CHARACTER - latBits;
  }

  public Outcome ask(Query query, Position position, List<Feature> truth) {
    Key key =
        new Key(
            query,
            (long) Math.scalb((position.lon() + 180) / 360, lonBits),
            (long) Math.scalb((position.lat() + 90) / 180, latBits));
    List<Feature> cached = answers.putIfAbsent(key, truth);
    if (answers.size() > MAX_ENTRIES) {
      answers.remove(answers.keySet().iterator().next());
    }
    if (cached == null) {
      return Outcome.REQUEST;
    }
    return cached.equals(truth) ? Outcome.RIGHT : Outcome.WRONG;
  }
}
