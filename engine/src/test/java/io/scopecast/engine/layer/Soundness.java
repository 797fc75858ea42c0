package io.scopecast.engine.layer;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import io.scopecast.core.Samples;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.internal.geometry.SafeCircles;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.engine.grid.CellGrid;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.engine.grid.SquareGrid;
import io.scopecast.testkit.BruteForce;
import io.scopecast.wire.ScopeCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;

/** Holds a layer's answers, as they come off the wire, against brute force. */
record Soundness(
    Space space, Query query, List<Feature> features, LayerIndex index, Random random) {
  static Soundness ofSites(Space space, List<Feature> sites) {
    return new Soundness(
        space,
        Query.nearest("l"),
        sites,
        LayerIndex.of(gridOf(space), LayerKind.POINTS, sites),
        new Random(1));
  }

  static Soundness ofZones(Space space, List<Feature> zones) {
    return new Soundness(
        space,
        Query.zones("l"),
        zones,
        LayerIndex.of(gridOf(space), LayerKind.ZONES, zones),
        new Random(1));
  }

  Soundness asking(Query other) {
    return new Soundness(space, other, features, index, random);
  }

  Soundness edited(List<Feature> removed, List<Feature> added) {
    List<Feature> after = new ArrayList<>(features);
    after.removeAll(removed);
    after.addAll(added);
    return new Soundness(space, query, after, index.edited(removed, added), random);
  }

  /** Checks the answer at a position and all over its scope, and returns it. */
  ScopedAnswer assertSound(Position position) {
    ScopedAnswer answer = index.answer(query, position);
    Scope scope = space == Space.EARTH ? overTheWire(answer.scope()) : answer.scope();
    assertThat(scope.contains(position)).as("%s holds %s", scope, position).isTrue();
    assertThat(answer.features()).as("at %s", position).isEqualTo(expected(position));
    assertHolds(answer.features(), scope);
    double safeRadius = SafeCircles.radiusAround(space, scope, position);
    if (safeRadius > 0) {
      assertThat(scope.contains(space.move(position, random.nextDouble(7), safeRadius)))
          .as("%s m around %s", safeRadius, position)
          .isTrue();
    }
    return new ScopedAnswer(answer.features(), scope, answer.reach(), null);
  }

  void assertSound(int times, Supplier<Position> positions) {
    for (int i = 0; i < times; i++) {
      assertSound(positions.get());
    }
  }

  void assertHolds(List<Feature> answer, Scope scope) {
    for (Position probe : Samples.probes(scope, space, random)) {
      // Within a scope, the k nearest may change places.
      assertThat(Set.copyOf(answer))
          .as("at %s in %s", probe, scope)
          .isEqualTo(Set.copyOf(expected(probe)));
    }
  }

  List<String> idsAt(double x, double y) {
    return assertSound(new Position(x, y)).features().stream().map(Feature::id).toList();
  }

  List<Feature> expected(Position position) {
    return BruteForce.answer(space, index.kind(), features, query, position);
  }

  private static Scope overTheWire(Scope scope) {
    try {
      return ScopeCodec.decode(
          io.scopecast.v1.Scope.parseFrom(ScopeCodec.encode(scope).toByteArray()));
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError(e);
    }
  }

  private static CellGrid gridOf(Space space) {
    return space == Space.EARTH ? S2Grid.DEFAULT : new SquareGrid(4, 3, 1000, 4);
  }
}
