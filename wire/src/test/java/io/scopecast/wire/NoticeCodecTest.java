package io.scopecast.wire;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.log.Change;
import io.scopecast.core.log.ChangeLog;
import io.scopecast.core.log.Cover;
import io.scopecast.core.log.Lineage;
import io.scopecast.core.log.Tile;
import io.scopecast.core.protocol.Notice;
import io.scopecast.core.report.BitSequences;
import io.scopecast.core.report.ChangeIndex;
import io.scopecast.core.report.ChangeList;
import io.scopecast.core.report.Invalidation;
import io.scopecast.core.space.Space;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NoticeCodecTest {
  @Test
  void anIdleReportTakesAtMost24BytesAfterYearsOfWrites() {
    long revision = 1L << 40;
    Notice idle =
        new Notice.Report(
            new ChangeList(revision, revision, List.of()), Duration.ofDays(3650).toNanos());
    assertThat(NoticeCodec.encode(idle).getSerializedSize()).isLessThanOrEqualTo(24);
    assertThat(NoticeCodec.decode(NoticeCodec.encode(idle))).isEqualTo(idle);
  }

  @Test
  void anInvalidationIsNoLargerThanTheCoreBudgetsFor() {
    Random random = new Random(1);
    ChangeLog log = ChangeLog.startingAt(new Lineage(1, List.of()), 0);
    for (int revision = 1; revision <= 500; revision++) {
      Cover cover = Cover.of(Space.EARTH, anywhere(Space.EARTH, random).boxes(), 9);
      log = log.extended(List.of(new Change(1 + revision % 5, revision, cover)), revision);
    }
    long focus = Tile.focus(Space.EARTH, at(1, 1));
    for (Invalidation sent :
        List.of(
            ChangeIndex.of(log).everywhere(0, 500, focus, 1000),
            BitSequences.of(ChangeIndex.of(log), focus, 1000))) {
      assertThat(LogCodec.encode(sent).getSerializedSize())
          .isLessThanOrEqualTo(sent.bytes() + 20)
          .isLessThan(1100);
      assertThat(LogCodec.decode(LogCodec.encode(sent))).isEqualTo(sent);
    }
  }

  @Test
  void roundingNeverMakesAReportLookNewer() {
    Notice report = new Notice.Report(new Invalidation.Reset(1), -1);
    assertThat(((Notice.Report) NoticeCodec.decode(NoticeCodec.encode(report))).vouchedAtNanos())
        .isEqualTo(-1_000_000);
  }
}
