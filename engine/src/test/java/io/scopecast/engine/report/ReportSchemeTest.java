package io.scopecast.engine.report;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.internal.report.BitSequences;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.ChangedPlaces;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.report.Tile;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.log.Lineage;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReportSchemeTest {
  private static final long FOCUS = Tile.focus(Space.EARTH, at(10, 50));

  private final Random random = new Random(3);
  private final List<Position> changed = new ArrayList<>();
  private ChangeLog log = ChangeLog.startingAt(new Lineage(1, List.of()), 0);

  private void change(int layer, Cover cover) {
    log = log.extended(List.of(new Change(layer, log.head() + 1, cover)), log.head() + 1);
  }

  private ReportWindow window(int maxBytes) {
    return new ReportWindow(
        ChangeIndex.of(log),
        LongStream.rangeClosed(1, 10)
            .map(i -> Math.max(0, log.head() - 33 + 3 * i))
            .boxed()
            .toList(),
        maxBytes);
  }

  @ParameterizedTest
  @EnumSource
  void everyReportCoversEveryChangeSinceAnyRevisionItReaches(ReportScheme scheme) {
    for (int i = 0; i < 120; i++) {
      changed.add(near(Space.EARTH, at(10, 50), Math.pow(10, random.nextDouble(3, 7)), random));
      change(1 + i % 3, Cover.of(Space.EARTH, changed.get(i).boxes(), 9));
      ReportWindow window = window(List.of(0, 100, 2048).get(random.nextInt(3)));
      long since = random.nextLong(log.head());
      assertCovers(scheme.reporting().periodic(window).apply(FOCUS));
      Invalidation missed = scheme.reporting().catchUp(window, since, FOCUS);
      assertCovers(missed);
      assertThat(missed instanceof Invalidation.Reset || missed.from() <= since).isTrue();
    }
  }

  private void assertCovers(Invalidation report) {
    assertThat(report.revision()).isEqualTo(log.head());
    for (int since = (int) report.from(); since < log.head(); since++) {
      Position place = changed.get(since);
      assertThat(report.since(Space.EARTH, since).in(1 + since % 3))
          .anyMatch(box -> box.contains(place));
    }
  }

  @Test
  void bitSequencesDropAtMostTwiceWhatChangedInAboutTwoBitsAnItem() {
    IntStream.range(0, 1000).forEach(i -> change(1 + (i * 7 + 3) % 1000, Cover.EVERYWHERE));
    BitSequences report = BitSequencesBuilder.of(ChangeIndex.of(log), FOCUS, 2048);
    assertThat(report.from()).isEqualTo(500);
    assertThat(report.sequences().stream().mapToInt(s -> s.marks().length()).sum())
        .isLessThanOrEqualTo(2002);
    for (int missed : List.of(0, 1, 10, 100, 500)) {
      ChangedPlaces places = report.since(Space.EARTH, 1000 - missed);
      assertThat(
              IntStream.rangeClosed(1, 1000).filter(layer -> !places.in(layer).isEmpty()).count())
          .isBetween((long) missed, 2L * missed);
    }
  }

  @Test
  void aawSendsTheSmallerOfAWiderWindowAndBitSequences() {
    IntStream.rangeClosed(1, 1000).forEach(layer -> change(layer, Cover.EVERYWHERE));
    Reporting aaw = ReportScheme.AAW.reporting();
    assertThat(aaw.catchUp(window(2048), 995, FOCUS)).isInstanceOf(ChangeList.class);
    assertThat(aaw.catchUp(window(2048), 700, FOCUS)).isInstanceOf(BitSequences.class);
    assertThat(aaw.catchUp(window(2048), 100, FOCUS).from()).isEqualTo(100);
  }

  @Test
  void timestampsListEachItemOnceWithItsLastChange() {
    IntStream.range(0, 60).forEach(i -> change(i < 45 ? 1 : 2, Cover.EVERYWHERE));
    assertThat(
            ((ChangeList) ReportScheme.TS.reporting().periodic(window(2048)).apply(FOCUS))
                .changes())
        .containsExactly(new Change(2, 60, Cover.EVERYWHERE), new Change(1, 45, Cover.EVERYWHERE));
  }
}
