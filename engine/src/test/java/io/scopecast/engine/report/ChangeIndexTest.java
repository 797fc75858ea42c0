package io.scopecast.engine.report;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.FeatureChange;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.report.Tile;
import io.scopecast.core.internal.report.View;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.log.Lineage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the index against a plain list of edits. */
class ChangeIndexTest {
  private static final Space EARTH = Space.EARTH;
  private static final View OPEN = new View(1, Filter.parse("open=1"), Projection.of("name"));

  /** An edit of a point, and whether it matters to {@link #OPEN}. */
  private record Made(int layerId, long revision, Position place, boolean matters) {}

  private final Random random = new Random(5);
  private final List<Made> made = new ArrayList<>();
  private ChangeIndex index = ChangeIndex.of(ChangeLog.startingAt(new Lineage(1, List.of()), 0));

  private void commit(int layerId, List<Position> places, boolean described, int retained) {
    long revision = index.log().head() + 1;
    List<FeatureChange> features = new ArrayList<>();
    for (Position place : places) {
      int before = random.nextInt(2);
      int after = random.nextInt(4) == 0 ? 1 - before : before;
      made.add(new Made(layerId, revision, place, before != after));
      features.add(
          new FeatureChange(Cover.of(EARTH, place.boxes(), 9), state(before), state(after), false));
    }
    Cover cover = Cover.of(features.stream().flatMapToLong(feature -> feature.cover().tiles()));
    List<Change> added =
        List.of(new Change(layerId, revision, cover, described ? features : List.of()));
    index =
        index.extended(
            index.log().extended(added, revision).compacted(retained), added, Set.of(OPEN));
  }

  private Feature state(int open) {
    return new Feature(
        "id", null, Map.of("open", Value.of(open), "other", Value.of(random.nextInt())));
  }

  private List<Position> around(Position center, int count) {
    return Stream.generate(() -> near(EARTH, center, Math.pow(10, random.nextDouble(2, 7)), random))
        .limit(count)
        .toList();
  }

  private static boolean names(Invalidation changes, Made edit) {
    return changes.since(EARTH, edit.revision() - 1).in(edit.layerId()).stream()
        .anyMatch(box -> box.contains(edit.place()));
  }

  @ParameterizedTest
  @CsvSource({"10,50", "180,-20", "0,89.9"})
  void anInterestHearsOfAllItsChangesAndWithinItsBudgetOfNoOthers(double lon, double lat) {
    Position center = at(lon, lat);
    for (int round = 0; round < 150; round++) {
      commit(1 + random.nextInt(2), around(center, 1 + random.nextInt(5)), true, 1_000);
      Box reach = EARTH.boxAround(around(center, 1).get(0), Math.pow(10, random.nextDouble(3, 6)));
      Cover region = Cover.of(EARTH, reach.unwrapped(), 1 + random.nextInt(16));
      View view = random.nextBoolean() ? OPEN : View.plain(1);
      int budget = random.nextBoolean() ? 100_000 : 11 + random.nextInt(60);
      Interest interest = new Interest(List.of(new Interest.Part(view, region, true)), budget);
      long head = index.log().head();
      long since = random.nextLong(head);

      Invalidation changes =
          index.within(interest, since, head, Tile.focus(EARTH, center), 100_000);

      assertThat(interest.covers(EARTH, view, reach, true)).isTrue();
      assertThat(changes.bytes()).isLessThanOrEqualTo(budget);
      Map<Boolean, List<Made>> wanted =
          made.stream()
              .filter(edit -> edit.revision() > since)
              .collect(
                  Collectors.partitioningBy(
                      edit ->
                          edit.layerId() == 1
                              && (edit.matters() || view.isPlain())
                              && region.holds(EARTH, Box.at(edit.place()))));
      assertThat(wanted.get(true)).allMatch(edit -> names(changes, edit));
      assertThat(index.hasUrgentNews(interest, since)).isEqualTo(!wanted.get(true).isEmpty());
      if (budget == 100_000) {
        assertThat(wanted.get(false)).noneMatch(edit -> names(changes, edit));
      }
    }
  }

  @Test
  void aViewMissesNothingThroughBulkCommitsAndItsOwnPruning() {
    Interest everywhere =
        new Interest(List.of(new Interest.Part(OPEN, Cover.EVERYWHERE, false)), 0);
    for (int round = 0; round < 60; round++) {
      commit(1, around(at(10, 50), round == 3 ? 10 : 2_000), round % 25 != 3, 1_000);
      long head = index.log().head();
      long since = Math.max(0, head - 1 - random.nextInt(12));

      Invalidation changes = index.within(everywhere, since, head, Tile.ROOT, 300);

      assertThat(made.stream().filter(edit -> edit.revision() > since && edit.matters()).limit(300))
          .isNotEmpty()
          .allMatch(edit -> names(changes, edit));
    }
  }

  @Test
  void aViewThatIsTooLongToJudgeCheaplyStandsForItsWholeLayer() {
    View wide =
        new View(
            1,
            Filter.any(),
            Projection.of(IntStream.range(0, 100).mapToObj(i -> "p" + i).toArray(String[]::new)));

    assertThat(new Interest.Part(wide, Cover.EVERYWHERE, false).view()).isEqualTo(View.plain(1));
  }

  @Test
  void aCacheOlderThanTheLogIsResetUnlessItDependsOnNothing() {
    IntStream.range(0, 5).forEach(i -> commit(1, around(at(10, 50), 1), true, 2));
    Interest some = new Interest(List.of(new Interest.Part(OPEN, Cover.EVERYWHERE, true)), 0);

    assertThat(index.within(some, 2, 5, Tile.ROOT, 100)).isEqualTo(new Invalidation.Reset(5));
    assertThat(index.within(Interest.NOTHING, 2, 5, Tile.ROOT, 100))
        .isEqualTo(ChangeList.empty(2, 5));
  }

  @Test
  void aBulkCommitIsListedOnceForARegionAndStaysExactWithinIt() {
    commit(1, Stream.generate(() -> anywhere(EARTH, random)).limit(1_500).toList(), false, 10);
    Set<Invalidation> lists = Collections.newSetFromMap(new IdentityHashMap<>());

    for (Made edit : made) {
      Invalidation list = index.everywhere(0, 1, Tile.focus(EARTH, edit.place()), 2_048);
      lists.add(list);
      assertThat(list.bytes()).isLessThanOrEqualTo(2_048);
      assertThat(list.since(EARTH, 0).in(1))
          .filteredOn(box -> box.contains(edit.place()))
          .singleElement()
          .matches(box -> box.width() < 1e-4);
    }
    assertThat(lists).hasSizeLessThan(150);
  }

  @Test
  void aCoverHoldsABoxOnlyIfItHoldsEveryPartOfIt() {
    Cover northEastAndMore = Cover.of(LongStream.of(7, 4 * 6 + 1, 4 * 7));

    assertThat(northEastAndMore.tiles()).containsExactly(7L, 25L);
    assertThat(northEastAndMore.holds(EARTH, new Box(-89, 1, 179, 44))).isTrue();
    assertThat(northEastAndMore.holds(EARTH, new Box(-89, 1, 179, 46))).isFalse();
    assertThat(northEastAndMore.holds(EARTH, new Box(170, 1, -170, 2))).isFalse();
  }
}
