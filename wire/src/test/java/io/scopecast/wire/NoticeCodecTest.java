package io.scopecast.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.internal.protocol.Notice;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Invalidation;
import java.time.Duration;
import java.util.List;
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
  void roundingNeverMakesAReportLookNewer() {
    Notice report = new Notice.Report(new Invalidation.Reset(1), -1);
    assertThat(((Notice.Report) NoticeCodec.decode(NoticeCodec.encode(report))).vouchedAtNanos())
        .isEqualTo(-1_000_000);
  }
}
