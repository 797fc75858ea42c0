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
import org.junit.jupiter.params.provider.ValueSource;

class FilterTest {
  private static final Feature HOSPITAL =
      site("h", 0, 0)
          .with("beds", Value.of(120))
          .with("rating", Value.of(4.5))
          .with("zip", Value.of("00501"))
          .with("floors", Value.of("12"))
          .with("open", Value.of(true))
          .with("ref", Value.of(9007199254740993L))
          .with("large", Value.of(0x1p53))
          .with("serial", Value.of("18446744073709551617"))
          .with("built", Value.of("2024-05-21T14:30:00+02:00"))
          .with("pay", Value.of("[\"card\",\"cash\",5]"))
          .with("cuisine", Value.of("pizza; kebab"))
          .with("address", Value.of("{\"zip\":\"0151\",\"at\":{\"floor\":2},\"city\":\"Oslo\"}"))
          .with("address.city", Value.of("Bergen"))
          .with("not", Value.of("in"))
          .with("in", Value.of("a,b"))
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
        "beds in (1,120.0) and zip IN ('a b', 00501) and zip not in(501)|true",
        "missing not in (1)|false",
        "not missing in (1) and not missing exists and beds exists|true",
        "not beds=120 or not open=true and beds=120|false",
        "not (beds=1 or not not beds=2)|true",
        "pay contains card and pay contains 5.0 and beds contains 120|true",
        "pay contains car or address contains zip or cuisine contains pizz|false",
        "cuisine contains kebab and zip contains 00501|true",
        "address.zip=0151 and address.at.floor<3 and address.at exists|true",
        "address.city=Bergen|true",
        "address.zip.code exists or address.street!=x or beds.a exists|false",
        "not=in and in=a,b and not != exists and not not=not|true",
        "in in ('a,b') and 'not' in (in) and not contains exists|true",
        "ref>9007199254740992 and ref<9007199254740994 and ref=9007199254740993.0|true",
        "large<9007199254740993 and large=9007199254740992 and rating=4.50|true",
        "serial>18446744073709551616 and serial<18446744073709551618|true",
        "built=2024-05-21T12:30Z and built<2024-05-21T13:00:00Z|true",
        "built!=2024-05-21T07:30:00-05:00 or built not in (2024-05-21T12:30Z)|false",
        "built>2024-05-21T13:00:00 and built<2024-05-22|true",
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
        "beds in 1|column 9 ('1'): expected a list in brackets",
        "beds in ()|column 10 (')'): expected a value",
        "beds in (a b)|expected ',' or ')'",
        "beds not exists|put 'not' before the property",
        "beds contains|expected a value",
        "beds.a=1 and not bedz.a=1|there is no property 'bedz.a'",
        "beds>1 or bedz>1|column 11 ('bedz>1'): there is no property 'bedz'",
        "(((((((((((((((((beds>1|16 deep"
      })
  void aMistakeIsPlacedAndTheKnownPropertiesAreListed(String text, String error) {
    assertThatThrownBy(() -> Filter.parse(text, List.of("beds", "name")))
        .hasMessageContainingAll(error, "Known properties: beds, name");
  }

  @Test
  void negationsAndListsAreBounded() {
    assertThatThrownBy(() -> Filter.parse("not ".repeat(17) + "a=1"))
        .hasMessageContaining("16 deep");
    assertThatThrownBy(() -> Filter.parse("a exists or ".repeat(64) + "a exists"))
        .hasMessageContaining("64 comparisons");
    String list = "a in (" + "1,".repeat(128) + "1)";
    assertThatThrownBy(() -> Filter.parse(list + " or " + list)).hasMessageContaining("256 values");
  }

  @ParameterizedTest
  @ValueSource(strings = {"(a=1 or b=2)and(c=3 or d=4)and e='%s'", "not(a in(1,2)or b='%s')"})
  void aFilterOfTheGreatestLengthPrintsWithinIt(String form) {
    for (String filling : List.of(" ", "\"")) {
      Filter filter = Filter.parse(form.formatted(filling.repeat(4_096 + 2 - form.length())));
      assertThat(Filter.parse(filter.toString())).isEqualTo(filter);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a=1|a in (1, 2)",
        "a in (1, 2)|a in (3, 2, 1)",
        "a in (1, 2)|a<3",
        "a not in (1, 2)|a!=2",
        "a contains x|a exists",
        "not a>1|not a>2",
        "a>9007199254740993|a>9007199254740992",
        "a>2024-05-22T00:00Z|a>=2024-05-21T00:00Z"
      })
  void aNarrowerFilterImpliesAWiderOne(String narrow, String wide) {
    assertThat(Filter.parse(narrow).implies(Filter.parse(wide))).isTrue();
    assertThat(Filter.parse(wide).implies(Filter.parse(narrow))).isFalse();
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
