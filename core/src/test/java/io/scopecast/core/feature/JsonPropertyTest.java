package io.scopecast.core.feature;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonPropertyTest {
  private static final String PAY = "[\"card\",\"cash\"]";
  private static final Feature BARE = site("a", 0, 0);
  private static final Feature SHOP = BARE.with("text", Value.of(PAY)).withJson("pay", PAY);

  @Test
  void aListIsTextToWhoeverDoesNotAsk() {
    Feature lookalike = SHOP.with("pay", Value.of(PAY));
    assertThat(SHOP.properties()).containsEntry("pay", Value.of(PAY));
    assertThat(SHOP).isEqualTo(lookalike).hasSameHashCodeAs(lookalike);
    assertThat(SHOP.asSent("pay")).isEqualTo(List.of("card", "cash"));
    assertThat(SHOP.asSent("text")).isEqualTo(PAY);
    assertThat(lookalike.isJson("pay")).isFalse();
    assertThat(PropertyMap.of(SHOP).isSameAs(PropertyMap.of(lookalike))).isFalse();
    assertThat(PropertyMap.of(SHOP).agreesOn("pay", PropertyMap.of(lookalike))).isFalse();
    assertThat(PropertyMap.of(SHOP).agreesOn("text", PropertyMap.of(lookalike))).isTrue();
  }

  @Test
  void aListStaysOneInCopiesAndSelections() {
    Feature selected = Projection.of("text", "pay", "absent").apply(SHOP);
    assertThat(
            List.of(
                selected,
                SHOP.withShape(null),
                SHOP.with("more", Value.of(1)),
                new Feature("b", null, SHOP.properties())))
        .allMatch(feature -> feature.isJson("pay") && !feature.isJson("text"));
    assertThat(PropertyMap.of(selected).isSameAs(PropertyMap.of(SHOP))).isTrue();
  }

  @Test
  void everyKindOfValueHasItsJavaType() {
    Feature feature =
        BARE.withJson("o", "{\"a\": [1, -2.5e1, null, true, 9223372036854775808], \"\\u00e9\": {}}")
            .with("whole", Value.of(1))
            .with("real", Value.of(1.5))
            .with("flag", Value.of(false));
    assertThat(feature.asSent("o"))
        .isEqualTo(
            Map.of(
                "a", Arrays.asList(1L, -25.0, null, true, BigInteger.TWO.pow(63)), "é", Map.of()));
    assertThat(List.of("whole", "real", "flag", "absent").stream().map(feature::asSent))
        .containsExactly(1L, 1.5, false, null);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1", "\"a\"", "[1,]", "[01]", "{a:1}", "[1] 2", "[\"\\x\"]", "[}"})
  void whatIsNoListOrObjectIsRefused(String text) {
    assertThatThrownBy(() -> BARE.withJson("pay", text))
        .hasMessageContaining("the property 'pay' must be a JSON list or object");
  }

  @Test
  void nestingIsBoundedAndOverflowsNoStack() {
    assertThat(BARE.withJson("p", "[".repeat(1_000) + "]".repeat(1_000)).asSent("p"))
        .isInstanceOf(List.class);
    String deep = "[".repeat(30_000) + "]".repeat(30_000);
    assertThatThrownBy(() -> BARE.withJson("p", deep)).hasMessageContaining("1000 deep at most");
    assertThat(Filter.parse("p contains 1 or p.a exists").matches(BARE.with("p", Value.of(deep))))
        .isFalse();
  }
}
