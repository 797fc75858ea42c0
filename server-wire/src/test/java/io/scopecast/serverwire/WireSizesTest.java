package io.scopecast.serverwire;

import static io.scopecast.core.Samples.anywhere;
import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.Invalidation;
import io.scopecast.core.internal.report.Tile;
import io.scopecast.core.space.Space;
import io.scopecast.engine.log.ChangeLog;
import io.scopecast.engine.log.Lineage;
import io.scopecast.engine.report.BitSequencesBuilder;
import io.scopecast.engine.report.ChangeIndex;
import io.scopecast.wire.LogCodec;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WireSizesTest {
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
            BitSequencesBuilder.of(ChangeIndex.of(log), focus, 1000))) {
      assertThat(LogCodec.encode(sent).getSerializedSize())
          .isLessThanOrEqualTo(sent.bytes() + 20)
          .isLessThan(1100);
      assertThat(LogCodec.decode(LogCodec.encode(sent))).isEqualTo(sent);
    }
  }
}
