package io.scopecast.client;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.near;
import static io.scopecast.core.Samples.sites;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.client.cache.Encodings;
import io.scopecast.client.cache.Policies;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Range;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.cell.CellSettings;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.testkit.BruteForce;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * All query kinds, encodings and policies, under edits and with tiny caches, against brute force.
 */
class EverythingMixedTest {
  private static final List<String> FILTERS =
      List.of("", "", "a>30", "a>60", "a<50 and b=1", "a>80 or b=0");
  private static final List<Projection> PROJECTIONS =
      List.of(Projection.ALL, Projection.of(), Projection.of("a"), Projection.of("b", "c"));

  static Stream<Arguments> everyPair() {
    return Encodings.names().stream()
        .flatMap(
            encoding -> Policies.names().stream().map(policy -> Arguments.of(encoding, policy)));
  }

  private static <T> T any(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }

  @ParameterizedTest
  @MethodSource("everyPair")
  void everyAnswerEqualsBruteForce(String encoding, String policy) {
    Random random = new Random((encoding + policy).hashCode());
    Position center = any(List.of(at(10, 45), at(180, -20), at(0, 89.9)), random);
    Supplier<Position> around = () -> near(Space.EARTH, center, 20_000, random);
    UnaryOperator<Feature> described =
        f ->
            f.with("a", Value.of(random.nextInt(100)))
                .with("b", Value.of(random.nextInt(2)))
                .with("c", Value.of("c" + random.nextInt()));
    Function<String, Feature> zone =
        id ->
            described.apply(
                Feature.of(
                    id,
                    new Area(
                        Area.JTS.toGeometry(
                            Space.EARTH
                                .boxAround(around.get(), 6_000)
                                .unwrapped()
                                .get(0)
                                .envelope()))));
    Rig rig =
        new Rig(
            CellSettings.DEFAULT,
            S2Grid.DEFAULT,
            sites(60, around).stream().map(described).toList());
    rig.replica.apply(
        new Edit.Import("zones", LayerKind.ZONES, Stream.of("0", "1", "2").map(zone).toList()));
    rig.replica.apply(
        new Edit.Import("values", LayerKind.VALUES, Stream.of("0", "1").map(zone).toList()));
    long budget = any(List.of(3_000L, 20_000L, 300_000L), random);
    boolean broadcast = random.nextInt(4) == 0;
    Scopecast client =
        rig.client(
            (broadcast ? Scopecast.builder().broadcast() : Scopecast.builder())
                .encoding(Encodings.named(encoding))
                .policy(Policies.named(policy))
                .cacheBytes(budget));
    List<Query> queries = Stream.generate(() -> randomQuery(random)).limit(7).toList();
    Position position = around.get();
    for (int step = 0; step < 150; step++) {
      position =
          step % 25 == 0
              ? around.get()
              : near(Space.EARTH, position, random.nextInt(3) * 500, random);
      Query query = any(queries, random);
      Answer answer = rig.ask(client, query, position);
      List<Feature> expected =
          query instanceof Query.CellValue
              ? BruteForce.value(
                  rig.grid.tag(),
                  rig.replica.export("values.scopes").features(),
                  rig.replica.export("values").features(),
                  position)
              : rig.bruteForce(query, position);
      assertThat(answer.features()).as("%s at step %d", query, step).isEqualTo(expected);
      assertThat(client.cacheBytes()).isLessThanOrEqualTo(budget);
      if (step % 10 == 0) {
        String id = "s" + random.nextInt(70);
        rig.replica.apply(
            any(
                List.of(
                    Edit.put("sites", described.apply(Feature.of(id, around.get()))),
                    Edit.delete("sites", id),
                    Edit.put(any(List.of("zones", "values"), random), zone.apply("1"))),
                random));
        rig.run(broadcast ? 1_000 : 5_001);
      }
    }
  }

  private static Query randomQuery(Random random) {
    Filter filter = Filter.parse(any(FILTERS, random));
    Projection projection = any(PROJECTIONS, random);
    return switch (random.nextInt(8)) {
      case 0 -> new Query.Zones("zones", filter, projection);
      case 1 -> Query.value("values");
      case 2, 3, 4 -> new Query.Nearest("sites", 1 + random.nextInt(3), filter, projection);
      case 5 ->
          new Query.Within(
              "sites", new Range.Circle(random.nextDouble(12_000)), filter, projection);
      default ->
          new Query.Within(
              "sites", new Range.Rectangle(random.nextDouble(20_000), 10_000), filter, projection);
    };
  }
}
