package io.scopecast.client.internal.cache;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a client keeps and watches the answers to one kind of query. The defaults suit any scoped
 * answer.
 */
public interface CachingRules {
  static CachingRules of(Query query) {
    return query.accept(
        new Query.Visitor<>() {
          @Override
          public CachingRules nearest(Query.Nearest query) {
            return new NearestRules(query);
          }

          @Override
          public CachingRules zones(Query.Zones query) {
            return new CachingRules() {
              @Override
              public Derivation derivation() {
                return Derivation.of(query);
              }
            };
          }

          @Override
          public CachingRules value(Query.CellValue query) {
            return new CachingRules() {
              @Override
              public boolean holdsInCells() {
                return true;
              }
            };
          }

          @Override
          public CachingRules within(Query.Within query) {
            return new CachingRules() {
              @Override
              public Box watchedReach(Space space, Found found) {
                return query.range().geometry().bind(space, found.position());
              }

              @Override
              public Derivation derivation() {
                return Derivation.of(query);
              }
            };
          }

          @Override
          public CachingRules inside(Query.Inside query) {
            return new InsideRules(query);
          }

          @Override
          public CachingRules vicinity(Query.Vicinity query) {
            return new CachingRules() {
              @Override
              public boolean keepsWholeScope() {
                return true;
              }
            };
          }
        });
  }

  /** The features of a cached answer in their order at a position. */
  default List<Feature> arranged(Space space, ScopedAnswer answer, Position position) {
    return answer.features();
  }

  /** The distances of those features that are zones, by id, where they need not be zero. */
  default Map<String, Double> zoneDistances(Space space, ScopedAnswer answer, Position position) {
    return Map.of();
  }

  /** How the query is answered from a vicinity, or null if it cannot be. */
  default @Nullable Derivation derivation() {
    return null;
  }

  /**
   * Whether scope encodings must leave the scope alone. A cell is outdone by its cell scope, and
   * blocks must leave no gaps.
   */
  default boolean keepsWholeScope() {
    return holdsInCells();
  }

  /** Whether a change somewhere in {@code changed} might alter the answer. */
  default boolean mayBeAlteredBy(Space space, ScopedAnswer answer, Box changed) {
    return answer.reach().intersects(changed);
  }

  /**
   * The part of a vast scope that is worth keeping true, or null for all of it.
   *
   * @param position null if it is not known where the client was
   */
  default @Nullable ScopedAnswer localPart(
      Space space, ScopedAnswer answer, @Nullable Position position) {
    return null;
  }

  /**
   * Where a change would alter the answer at its own position. One in the rest of its scope can
   * wait.
   */
  default Box watchedReach(Space space, Found found) {
    return found.source().dependency().reach();
  }

  /**
   * Whether a watch fetches the answers along its heading. A zone watch promises to send no
   * position while it stays in its scope, and a range or a cell value has no next scope to fetch.
   */
  default boolean prefetches() {
    return false;
  }

  /** Whether an answer's scope is a cell, and it may hold in other cells too. */
  default boolean holdsInCells() {
    return false;
  }
}
