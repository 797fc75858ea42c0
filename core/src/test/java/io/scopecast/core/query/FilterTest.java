package io.scopecast.core.query;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FilterTest {
  private static final Feature HOSPITAL =
      site("h", 0, 0)
          .with("beds", Value.of(120))
          .with("rating", Value.of(4.5))
          .with("zip", Value.of("00501"))
          .with("floors", Value.of("12"))
          .with("open", Value.of(true))
          .with("owner's name", Value.of("A \"B\" and C"));

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "beds>100 and open=TRUE|true",
        "beds>=120 AND beds<=120.0 and beds==1.2e2|true",
        "beds<100 and open=true or rating!=4|true",
        "beds<100 and (open=true or rating!=4)|false",
        "zip=00501 and zip!=501|true",
        "floors>3|true",
        "missing!=1|false",
        "\"owner's name\" = 'A \"B\" and C' and \"owner's name\"<B|true"
      })
  void matchesAndPrintsAsItParses(String text, boolean matches) {
    Filter filter = Filter.parse(text);
    assertThat(filter.matches(HOSPITAL)).isEqualTo(matches);
    assertThat(Filter.parse(filter.toString())).isEqualTo(filter);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "beds>>1|column 6 ('>1'): expected a value",
        "beds>1 and|column 11 (its end): expected a property",
        "beds 1|column 6 ('1'): expected one of",
        "(beds>1|expected ')'",
        "beds=a b|column 8 ('b'): expected 'and', 'or' or the end",
        "beds='a|never closed",
        "beds>1 or bedz>1|column 11 ('bedz>1'): there is no property 'bedz'",
        "(((((((((((((((((beds>1|16 deep"
      })
  void aMistakeIsPlacedAndTheKnownPropertiesAreListed(String text, String error) {
    assertThatThrownBy(() -> Filter.parse(text, List.of("beds", "name")))
        .hasMessageContainingAll(error, "Known properties: beds, name");
  }

  @Test
  void implicationNeverClaimsTooMuchAndFindsPlenty() {
    Random random = new Random(1);
    List<Value> values =
        List.of(
            Value.of(1),
            Value.of(2),
            Value.of(2.5),
            Value.of(10),
            Value.of("2"),
            Value.of("2.0"),
            Value.of("x"),
            Value.of(true));
    List<Feature> features = new ArrayList<>(List.of(site("bare", 0, 0)));
    values.forEach(
        a -> values.forEach(b -> features.add(site("f", 0, 0).with("a", a).with("b", b))));
    Supplier<String> comparison =
        () ->
            "ab".charAt(random.nextInt(2))
                + List.of("<", "<=", "=", "!=", ">", ">=").get(random.nextInt(6))
                + List.of("1", "2", "2.0", "10", "x").get(random.nextInt(5));
    Supplier<Filter> filter =
        () ->
            Filter.parse(
                Stream.generate(comparison)
                    .limit(1 + random.nextInt(3))
                    .collect(Collectors.joining(random.nextBoolean() ? " and " : " or ")));
    int implied = 0;
    for (int i = 0; i < 10_000; i++) {
      Filter narrow = filter.get();
      Filter wide = filter.get();
      assertThat(narrow.implies(narrow) && narrow.implies(Filter.any())).isTrue();
      if (narrow.implies(wide)) {
        implied++;
        assertThat(features.stream().filter(narrow::matches).allMatch(wide::matches))
            .as("%s implies %s", narrow, wide)
            .isTrue();
      }
    }
    assertThat(implied).isGreaterThan(300);
  }
}
