package io.scopecast.testkit;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds random filters against the oracle, and against the first release's parser. */
class FilterPropertiesTest {
  private static final List<String> NUMBERS =
      words("0 -0 1 2 2.0 +2 02 2.5 .1 0.10000000000000001 1e1 10 1e999 1e-999");

  private static final List<String> LARGE_NUMBERS =
      words(
          """
          9007199254740992 9007199254740993 9007199254740993.0 9007199254740992.5 9007199254740994
          9.007199254740993e15 9223372036854775807 9223372036854775808 -9223372036854775808
          """);

  private static final List<String> TIMES =
      List.of(
          "2024-05-21T12:30:00Z",
          "2024-05-21T14:30+02:00",
          "2024-05-21 07:30:00.000-0500",
          "2024-05-21T13:00:00+02",
          "2024-05-21T12:30:00.5Z",
          "2024-05-21T12:45:00",
          "2024-02-30T12:30:00Z",
          "2024-05-21");

  private static final List<String> TEXTS =
      List.of("x", "y", "x,y", "x; y", "", "true", "TRUE", "not", "in", "it's \"x\"", "[1]", "é\n");

  private static final List<String> JSON =
      List.of(
          "[\"x\",2,null,true,[1]]",
          " [ 2.5 , \"\\u00e9\\n\", 9007199254740993, \"2024-05-21T14:30+02:00\" ] ",
          "[]",
          "[\"x\",",
          "{\"b\":2,\"c\":\"x; y;\"}",
          "{\"b\":{\"c\":[\"y\"]},\"b.c\":null}",
          "{\"b.c\":9223372036854775808,\"b\":{\"c\":1}}",
          "{\"b\":1,\"b\":\"02\"}",
          "{\"b\":2} x");

  private static final List<List<String>> KINDS = List.of(NUMBERS, LARGE_NUMBERS, TIMES, TEXTS);
  private static final List<String> NAMES = words("a a.b a.b.c a.c not in");
  private static final List<String> SYMBOLS = words("< <= = != > >=");

  private final Random random = new Random(1);
  private final List<Value> values = values();

  private static List<String> words(String text) {
    return List.of(text.strip().split("\\s+"));
  }

  private static List<Value> values() {
    List<Value> values = new ArrayList<>(List.of(Value.of(true), Value.of(false)));
    Stream.of(0L, 1L, 2L, 10L, 1L << 53, (1L << 53) + 1, Long.MAX_VALUE, Long.MIN_VALUE)
        .forEach(whole -> values.add(Value.of(whole.longValue())));
    Stream.of(-0.0, 0.1, 2.0, 2.5, 0x1p53, 0x1p53 + 2, 0x1p63)
        .forEach(real -> values.add(Value.of(real.doubleValue())));
    Stream.concat(KINDS.stream(), Stream.of(JSON))
        .flatMap(List::stream)
        .forEach(text -> values.add(Value.of(text)));
    return values;
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String some(int most, Supplier<String> part, String between) {
    return Stream.generate(part)
        .limit(1 + random.nextInt(most))
        .collect(Collectors.joining(between));
  }

  private static String quoted(String word) {
    return "'" + word.replace("'", "''") + "'";
  }

  private String filter(int depth, List<String> names, List<String> literals) {
    Supplier<String> inner = () -> "(" + filter(depth - 1, names, literals) + ")";
    Supplier<String> literal = () -> quoted(any(literals));
    String name = quoted(any(names));
    return switch (random.nextInt(depth == 0 ? 8 : 14)) {
      case 0, 1, 2, 3 -> name + any(SYMBOLS) + literal.get();
      case 4 -> name + " in (" + some(3, literal, ",") + ")";
      case 5 -> name + " not in (" + some(3, literal, ",") + ")";
      case 6 -> name + " contains " + literal.get();
      case 7 -> name + " exists";
      case 8, 9 -> "not " + inner.get();
      case 10, 11 -> some(3, inner, " and ");
      default -> some(3, inner, " or ");
    };
  }

  private Feature feature() {
    Feature feature = site("f", 0, 0);
    for (String name : NAMES) {
      if (random.nextInt(name.equals("a") ? 1 : 3) == 0) {
        feature = feature.with(name, random.nextInt(3) == 0 ? Value.of(any(JSON)) : any(values));
      }
    }
    return feature;
  }

  @Test
  void everyComparisonOfEveryValueAgreesWithTheOracle() {
    for (String literal : KINDS.stream().flatMap(List::stream).toList()) {
      for (String test : Stream.concat(SYMBOLS.stream(), Stream.of(" contains ")).toList()) {
        Filter filter = Filter.parse("a" + test + quoted(literal));
        assertThat(values.stream().map(value -> site("f", 0, 0).with("a", value)))
            .as("%s", filter)
            .allMatch(feature -> filter.matches(feature) == PlainFilter.passes(filter, feature));
      }
    }
  }

  @Test
  void aFilterAgreesWithTheOraclePrintsAsItParsesAndReadsOnlyWhatItNames() {
    List<Feature> features = Stream.generate(this::feature).limit(500).toList();
    int matched = 0;
    for (int i = 0; i < 2_000; i++) {
      Filter filter = Filter.parse(filter(2, NAMES, any(KINDS)));
      assertThat(Filter.parse(filter.toString())).isEqualTo(filter).hasSameHashCodeAs(filter);
      Projection read =
          Projection.of(
              filter.criteria().flatMap(c -> c.propertiesRead().stream()).toArray(String[]::new));
      for (int j = 0; j < 10; j++) {
        Feature feature = any(features);
        boolean passes = PlainFilter.passes(filter, feature);
        matched += passes ? 1 : 0;
        assertThat(List.of(filter.matches(feature), filter.matches(read.apply(feature))))
            .as("%s on %s", filter, feature)
            .containsOnly(passes);
      }
    }
    assertThat(matched).isBetween(4_000, 16_000);
  }

  @Test
  void implicationNeverClaimsTooMuch() {
    List<Feature> features = new ArrayList<>(List.of(site("bare", 0, 0)));
    values.forEach(value -> features.add(site("f", 0, 0).with("a", value)));
    int implied = 0;
    for (int i = 0; i < 12_000; i++) {
      List<String> literals = any(KINDS);
      Filter narrow = Filter.parse(filter(i % 3, List.of("a"), literals));
      Filter wide = Filter.parse(filter(i % 3, List.of("a"), literals));
      assertThat(narrow.implies(narrow)).as("%s", narrow).isTrue();
      if (narrow.implies(wide)) {
        implied++;
        assertThat(features)
            .as("%s implies %s", narrow, wide)
            .noneMatch(f -> PlainFilter.passes(narrow, f) && !PlainFilter.passes(wide, f));
      }
    }
    assertThat(implied).isGreaterThan(1_000);
  }

  @Test
  void whatTheFirstReleaseReadIsReadAndPrintedAlike() throws Exception {
    List<String> words = words("not NOT in contains exists and or a a.b a,b , 'not' \"a,'\"");
    Supplier<String> gap = () -> any(List.of("", " ", " "));
    Supplier<String> comparison =
        () ->
            any(List.of("", "", "", "not ", "("))
                + String.join(gap.get(), any(words), any(SYMBOLS), any(words))
                + any(List.of("", "", "", "", ")"));
    URL jar = Path.of("../compat/0.1.0/client-api.jar").toUri().toURL();
    try (var release = new URLClassLoader(new URL[] {jar}, ClassLoader.getPlatformClassLoader())) {
      Method parse = release.loadClass(Filter.class.getName()).getMethod("parse", String.class);
      int read = 0;
      for (int i = 0; i < 4_000; i++) {
        String text = some(3, () -> some(2, comparison, " and "), " or ");
        try {
          String printed = parse.invoke(null, text).toString();
          assertThat(Filter.parse(text)).as(text).hasToString(printed);
          read++;
        } catch (InvocationTargetException refused) {
          assertThat(refused).hasCauseInstanceOf(IllegalArgumentException.class);
        }
      }
      assertThat(read).isGreaterThan(500);
    }
  }
}
