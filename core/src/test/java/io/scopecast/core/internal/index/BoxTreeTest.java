package io.scopecast.core.internal.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.core.space.Vector;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BoxTreeTest {
  private record Dot(int id, Bounds bounds) implements BoxTree.Item {}

  private final Random random = new Random(5);

  @ParameterizedTest
  @ValueSource(strings = {"scattered", "in order", "in one place"})
  void findsWhatAScanFindsThroughEditsAndKeepsOldVersions(String layout) {
    BoxTree<Dot> tree = BoxTree.of(List.of());
    List<Dot> dots = new ArrayList<>();
    for (int i = 0; i < 1500; i++) {
      double x =
          layout.equals("scattered") ? random.nextDouble(1500) : layout.equals("in order") ? i : 7;
      Dot dot = new Dot(i, Bounds.around(new Vector(x, x % 10, 0), random.nextInt(3)));
      List<Dot> removed =
          i % 3 == 2 ? List.of(dots.remove(random.nextInt(dots.size()))) : List.of();
      BoxTree<Dot> before = tree;
      int sizeBefore = before.size();
      tree = tree.edited(removed, List.of(dot));
      dots.add(dot);
      Bounds window = Bounds.around(new Vector(random.nextDouble(i + 1), 5, 0), 8);
      assertThat(new HashSet<>(tree.overlapping(window)))
          .isEqualTo(
              dots.stream().filter(d -> overlap(d.bounds(), window)).collect(Collectors.toSet()));
      Vector probe = new Vector(random.nextDouble(i + 1), random.nextInt(10), 0);
      assertThat(tree.findAt(probe, d -> d.hashCode() % 2 == 0) != null)
          .isEqualTo(
              dots.stream()
                  .anyMatch(d -> d.hashCode() % 2 == 0 && overlap(d.bounds(), Bounds.at(probe))));
      assertThat(before.items()).hasSize(sizeBefore).doesNotContain(dot);
    }
    assertThat(tree.edited(dots, List.of()).size()).isZero();
  }

  private static boolean overlap(Bounds a, Bounds b) {
    return Math.max(a.minX(), b.minX()) <= Math.min(a.maxX(), b.maxX())
        && Math.max(a.minY(), b.minY()) <= Math.min(a.maxY(), b.maxY());
  }
}
