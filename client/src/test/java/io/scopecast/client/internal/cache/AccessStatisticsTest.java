package io.scopecast.client.internal.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AccessStatisticsTest {
  @Test
  void ratesAgeByEquationFourAndTheRarestRecordGoes() {
    AccessStatistics statistics = new AccessStatistics(2, 0);
    statistics.record(statistics.admit("a"), 2_000_000_000L);
    statistics.record(statistics.admit("a"), 6_000_000_000L);
    assertThat(statistics.of("a").rate).isEqualTo(0.25 / 4 + 0.75 * 0.25 / 2);
    statistics.record(statistics.admit("a"), 6_000_000_000L);
    assertThat(statistics.of("a").rate).isFinite();
    statistics.record(statistics.admit("b"), 7_000_000_000L);
    statistics.record(statistics.admit("c"), 8_000_000_000L);
    assertThat(Stream.of("a", "b", "c").filter(key -> statistics.of(key) != null))
        .containsExactly("a", "c");
  }
}
