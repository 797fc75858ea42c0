package io.scopecast.core.feature;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PropertyMapTest {
  @Test
  void isTheMapThatItWasMadeFromInTheSameOrder() {
    Random random = new Random(1);
    for (int i = 0; i < 2_000; i++) {
      Map<String, Value> given = new LinkedHashMap<>();
      random
          .ints(random.nextInt(6), 0, 12)
          .forEach(name -> given.put("p" + name, Value.of("v" + random.nextInt(20_000))));
      Map<String, Value> kept = new Feature("f", null, given).properties();
      assertThat(kept).containsExactlyEntriesOf(given).isEqualTo(given).hasSameHashCodeAs(given);
      assertThat(kept.get("other")).isNull();
    }
  }

  @Test
  void refusesARepeatedNameAndAnyChange() {
    assertThatThrownBy(() -> PropertyMap.of(List.of("a", "a"), List.of(Value.of(1), Value.of(2))))
        .hasMessage("the property 'a' appears more than once");
    assertThatThrownBy(() -> site("a", 0, 0).with("b", Value.of(1)).properties().clear())
        .isInstanceOf(UnsupportedOperationException.class);
  }
}
