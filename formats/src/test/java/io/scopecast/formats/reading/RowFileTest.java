package io.scopecast.formats.reading;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.Samples;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Line;
import io.scopecast.core.space.Position;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RowFileTest {
  @Test
  void rowsComeBackAsTheyWere() {
    BitSet json = new BitSet();
    json.set(1);
    List<Row> rows =
        List.of(
            new Row(
                1,
                "é",
                new Position(1, 2),
                PropertyMap.of(List.of("a", "b"), List.of(Value.of("[]"), Value.of("[]")), json)),
            new Row(
                2,
                "",
                Line.of(List.of(new Position(0, 0), new Position(1, 1))),
                PropertyMap.of(
                    List.of("a", "b"), List.of(Value.of(Long.MIN_VALUE), Value.of(0.1)))),
            new Row(
                1L << 40,
                "z",
                Samples.zone("", "POLYGON((0 0, 9 0, 0 9, 0 0), (1 1, 2 1, 1 2, 1 1))").shape(),
                Map.of("c", Value.of(true))));
    try (Reading reading = Reading.strict()) {
      RowFile file = RowFile.create(reading);
      rows.forEach(file::add);

      assertThat(file).containsExactlyElementsOf(rows);
      Feature first = file.iterator().next().feature();
      assertThat(List.of(first.isJson("a"), first.isJson("b"))).containsExactly(false, true);
    }
  }
}
