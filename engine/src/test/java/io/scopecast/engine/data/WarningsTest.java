package io.scopecast.engine.data;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.query.Query;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.VirtualLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WarningsTest {
  private static final Query.Nearest NEAREST = Query.nearest("sites");
  private static final Feature BIG =
      site("big", 0, 0).with("beds", Value.of("1,218")).with("hours", Value.of("{\"open\":8}"));

  private final VirtualLoop loop = new VirtualLoop();
  private final Store store = new MemoryStore(new Random(1));
  private final Replica replica = open();

  private Replica open() {
    return new Replica(S2Grid.DEFAULT, store, loop, Replica.Settings.DEFAULT);
  }

  private static QueryReply ask(Replica asked, Query query) {
    return asked.answer(new QueryRequest(query, at(0, 0)));
  }

  @BeforeEach
  void createLayer() {
    Feature small = site("small", 1, 1).with("beds", Value.of("231"));
    replica.apply(new Edit.Import("sites", LayerKind.POINTS, List.of(BIG, small)));
  }

  @Test
  void anUnknownNameIsAnsweredWithAWarningThatTheReplyKeeps() {
    QueryReply reply = ask(replica, NEAREST.where("not bedz=1").select("id", "bedz", "nme"));
    assertThat(reply.answer().features()).extracting(Feature::id).containsExactly("big");
    assertThat(reply.withDigest(1).withCatchUp(null).withPages(List.of()).withoutScope(at(0, 0)))
        .extracting(QueryReply::warnings)
        .isEqualTo(
            List.of(
                "no feature of layer 'sites' has the property 'bedz'. Known properties: beds,"
                    + " hours",
                "no feature of layer 'sites' has the property 'nme'. Known properties: beds,"
                    + " hours"));
    assertThat(QueryReply.unchanged(at(0, 0), reply.version(), 0).withWarnings(reply.warnings()))
        .matches(unchanged -> unchanged.warnings().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "beds=231", "beds>a", "hours.open<9", "beds in (1, 2)"})
  void aFilterThatFitsGetsNoWarning(String filter) {
    assertThat(ask(replica, NEAREST.where(filter).select("id", "beds")).warnings()).isEmpty();
  }

  @Test
  void warningsFollowEditsOnEveryReplicaAndKeepTheirText() {
    Replica follower = open();
    Query query = NEAREST.where("beds>100 or hours exists");
    List<String> first = ask(replica, query).warnings();
    assertThat(first).singleElement().asString().contains("values of 'beds' are text");

    replica.apply(Edit.put("sites", site("more", 2, 2).with("beds", Value.of("many"))));
    assertThat(ask(replica, query).warnings()).isEqualTo(first);

    Feature mended = site("big", 0, 0).with("beds", Value.of(1218));
    replica.apply(new Edit.Batch("sites", List.of(mended), List.of("more")));
    loop.advance(Duration.ofSeconds(1));
    for (Replica each : List.of(replica, follower, open())) {
      assertThat(ask(each, query).warnings())
          .containsExactly(
              "no feature of layer 'sites' has the property 'hours'. Known properties: beds");
    }
  }

  @Test
  void warningsAreFewAndShort() {
    Feature wide = BIG;
    for (int i = 0; i < 200; i++) {
      wide = wide.with(i + "n".repeat(200), Value.of(1));
    }
    replica.apply(Edit.put("sites", wide));
    String[] unknown = IntStream.range(0, 99).mapToObj(i -> "u" + i).toArray(String[]::new);
    assertThat(ask(replica, NEAREST.select(unknown)).warnings())
        .hasSize(4)
        .allMatch(warning -> warning.length() < 2_300 && warning.endsWith("… and more"));
  }

  @Test
  void learningThatATextIsAnObjectIsAChange() {
    Edit marked = Edit.put("sites", BIG.withJson("hours", "{\"open\":8}"));
    assertThat(ask(replica, NEAREST).answer().features().get(0).isJson("hours")).isFalse();
    assertThat(replica.apply(marked).upserted()).isOne();
    assertThat(replica.apply(marked).upserted()).isZero();
    assertThat(ask(replica, NEAREST.select("hours")).answer().features().get(0).asSent("hours"))
        .isEqualTo(Map.of("open", 8L));
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 3 * Census.MAX_NAMES})
  void theCensusIsBoundedAndSaysNothingFalse(int names) {
    Random random = new Random(names);
    List<Feature> held = new ArrayList<>();
    Census census = Census.EMPTY;
    for (int round = 0; round < 120; round++) {
      List<Feature> removed = new ArrayList<>();
      for (int i = random.nextInt(round < 60 ? 3 : 6); i > 0 && !held.isEmpty(); i--) {
        removed.add(held.remove(random.nextInt(held.size())));
      }
      List<Feature> added = new ArrayList<>();
      for (int i = random.nextInt(round < 60 ? 4 : 2); i > 0; i--) {
        Map<String, Value> properties = new HashMap<>();
        random
            .ints(names / 20, 0, names)
            .forEach(n -> properties.put("p" + n, Value.of(random.nextBoolean() ? "1" : "x")));
        added.add(new Feature("f", null, properties));
      }
      held.addAll(added);
      census = census.edited(removed, added);
      assertTrueOf(held, census, names);
    }
    assertThat(census.edited(held, List.of(BIG)))
        .matches(last -> last.lacks("p0") && last.names().equals(List.of("beds", "hours")));
  }

  private static void assertTrueOf(List<Feature> held, Census census, int names) {
    Map<String, Boolean> hasText = new HashMap<>();
    for (Feature feature : held) {
      feature
          .properties()
          .forEach(
              (name, value) ->
                  hasText.merge(name, value.equals(Value.of("x")), Boolean::logicalOr));
    }
    assertThat(hasText.keySet()).noneMatch(census::lacks);
    assertThat(census.names())
        .hasSizeLessThanOrEqualTo(Census.MAX_NAMES)
        .allMatch(
            name ->
                Boolean.valueOf(census.hasOtherTextThanNumbers(name)).equals(hasText.get(name)));
    if (names <= Census.MAX_NAMES) {
      assertThat(census.names()).isEqualTo(hasText.keySet().stream().sorted().toList());
      assertThat(census.lacks("other")).isTrue();
    }
  }
}
