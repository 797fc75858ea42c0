package io.scopecast.formats.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ReadAheadTest {
  private final AtomicInteger read = new AtomicInteger();

  private Table.Line nextOrFail() {
    if (read.incrementAndGet() > 5_000) {
      throw new IllegalStateException("cut short");
    }
    return new Table.Line(read.get(), List.of("x".repeat(300)));
  }

  @Test
  void aFailureOfTheSourceComesAfterAllTheLinesBeforeIt() {
    List<Long> seen = new ArrayList<>();
    assertThatThrownBy(() -> ReadAhead.forEach(this::nextOrFail, line -> seen.add(line.number())))
        .hasMessage("cut short");
    assertThat(seen).isEqualTo(LongStream.rangeClosed(1, 5_000).boxed().toList());
  }

  @Test
  void aFailureOfTheVisitorEndsTheReading() {
    assertThatThrownBy(
            () ->
                ReadAhead.forEach(
                    this::nextOrFail,
                    line -> {
                      throw new IllegalArgumentException("line " + line.number());
                    }))
        .hasMessage("line 1");
    assertThat(read.get()).isLessThan(2_000);
  }
}
